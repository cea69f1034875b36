// A synchronous FIFO. It ignores a push when it is full and a pop when it is empty.
module fifo #(
    parameter int WIDTH = 8,
    parameter int DEPTH = 4   // a power of two
) (
    input  logic             clk,
    input  logic             rst_n,
    input  logic             push,
    input  logic             pop,
    input  logic [WIDTH-1:0] wdata,
    output logic [WIDTH-1:0] rdata,
    output logic             empty,
    output logic             full
);
  localparam int BITS = $clog2(DEPTH);

  logic [WIDTH-1:0] slots[DEPTH];
  // Each pointer has one bit more than an address, which tells full from empty.
  logic [BITS:0] head, tail;

  assign empty = head == tail;
  assign full  = head == {~tail[BITS], tail[BITS-1:0]};
  assign rdata = slots[head[BITS-1:0]];

  always_ff @(posedge clk) if (push && !full) slots[tail[BITS-1:0]] <= wdata;

  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      head <= '0;
      tail <= '0;
    end else begin
      if (push && !full) tail <= tail + 1'b1;
      if (pop && !empty) head <= head + 1'b1;
    end
endmodule
