// Receives scan codes from a PS/2 keyboard. A frame is a start bit, eight data bits with the lowest first, odd parity
// and a stop bit. Each bit is read when the keyboard's clock falls.
module ps2_receiver (
    input            clk,
    input            rst,
    input            ps2_clk,
    input            ps2_data,
    output reg [7:0] code,
    output reg       ready,    // for one cycle: `code` is new
    output reg       error     // for one cycle: the frame was damaged
);
  reg  [1:0] clk_history;
  reg        data_sample;
  reg  [3:0] count;
  reg  [8:0] shift;

  wire       falling = clk_history == 2'b10;
  wire       intact = data_sample && ^shift;

  always @(posedge clk) begin
    clk_history <= {clk_history[0], ps2_clk};
    data_sample <= ps2_data;
    ready <= 0;
    error <= 0;
    if (rst) begin
      clk_history <= 2'b11;
      count <= 0;
    end else if (falling) begin
      if (count == 0) count <= {3'b0, !data_sample};
      else if (count < 10) begin
        shift <= {data_sample, shift[8:1]};
        count <= count + 1;
      end else begin
        code  <= shift[7:0];
        ready <= intact;
        error <= !intact;
        count <= 0;
      end
    end
  end
endmodule
