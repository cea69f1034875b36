// A UART with the registers of a 16550, on APB: 8 data bits, no parity, one stop bit, 16 ticks to a bit.
module uart (
    input  logic       clk, rst_n,
    input  logic       psel, penable, pwrite,
    input  logic [2:0] paddr,
    input  logic [7:0] pwdata,
    output logic [7:0] prdata,
    output logic       pready,
    input  logic       rxd,
    output logic       txd, irq
);
  localparam DATA = 0, IER = 1, IIR_FCR = 2, LCR = 3, MCR = 4, LSR = 5, SCRATCH = 7;

  logic [7:0] lcr, scratch, tx_byte, rx_byte, rx_head;
  logic [15:0] divisor, baud_count;
  logic [1:0] ier;
  logic loopback, overrun, line, tx_empty, tx_full, tx_busy, rx_empty, rx_full, received;

  wire dlab = lcr[7];
  wire writes = psel && penable && pwrite;
  wire reads = psel && penable && !pwrite;
  wire tick = divisor != 0 && baud_count == 0;
  wire tx_push = writes && paddr == DATA && !dlab;
  wire tx_start = tick && !tx_busy && !tx_empty;
  wire [1:0] clear = writes && paddr == IIR_FCR ? pwdata[2:1] : 2'b00;
  wire data_ready = !rx_empty;

  uart_fifo tx_fifo (.clk, .rst_n, .clear(clear[1]), .push(tx_push), .data(pwdata), .pop(tx_start),
                     .head(tx_byte), .empty(tx_empty), .full(tx_full));
  uart_fifo rx_fifo (.clk, .rst_n, .clear(clear[0]), .push(received), .data(rx_byte),
                     .pop(reads && paddr == DATA && !dlab), .head(rx_head), .empty(rx_empty), .full(rx_full));
  uart_transmitter transmitter (.clk, .rst_n, .tick, .start(tx_start), .data(tx_byte), .busy(tx_busy), .line);
  uart_receiver receiver (.clk, .rst_n, .tick, .line(loopback ? line : rxd), .data(rx_byte), .valid(received));

  assign pready = 1;
  assign txd = loopback || line;
  assign irq = (ier[0] && data_ready) || (ier[1] && tx_empty);

  always_comb
    case (paddr)
      DATA:    prdata = dlab ? divisor[7:0] : rx_head;
      IER:     prdata = dlab ? divisor[15:8] : {6'b0, ier};
      IIR_FCR: prdata = !irq ? 8'hc1 : ier[0] && data_ready ? 8'hc4 : 8'hc2;
      LCR:     prdata = lcr;
      MCR:     prdata = {3'b0, loopback, 4'b0};
      LSR:     prdata = {1'b0, tx_empty && !tx_busy, tx_empty, 3'b0, overrun, data_ready};
      SCRATCH: prdata = scratch;
      default: prdata = 0;
    endcase

  always_ff @(posedge clk)
    if (!rst_n) {lcr, scratch, divisor, baud_count, ier, loopback, overrun} <= 0;
    else begin
      if (divisor != 0) baud_count <= tick ? divisor - 1 : baud_count - 1;
      if (reads && paddr == LSR) overrun <= 0;
      if (received && rx_full) overrun <= 1;
      if (writes)
        case (paddr)
          DATA:    if (dlab) divisor[7:0] <= pwdata;
          IER:     if (dlab) divisor[15:8] <= pwdata; else ier <= pwdata[1:0];
          LCR:     lcr <= pwdata;
          MCR:     loopback <= pwdata[4];
          SCRATCH: scratch <= pwdata;
          default: ;
        endcase
    end

  no_byte_dropped: assert property (@(posedge clk) disable iff (!rst_n) tx_push |-> !tx_full);
endmodule

module uart_fifo (
    input  logic       clk, rst_n, clear, push, pop,
    input  logic [7:0] data,
    output logic [7:0] head,
    output logic       empty, full
);
  logic [7:0] slots[16];
  logic [4:0] written, taken;

  assign head = slots[taken[3:0]];
  assign empty = written == taken;
  assign full = written == (taken ^ 5'd16);

  always_ff @(posedge clk)
    if (!rst_n || clear) {written, taken} <= 0;
    else begin
      if (push && !full) begin
        slots[written[3:0]] <= data;
        written <= written + 1;
      end
      if (pop && !empty) taken <= taken + 1;
    end
endmodule
