// The two ends of a serial line. A frame is a low start bit, eight data bits from the lowest, and a high stop bit.
module uart_transmitter (
    input  logic       clk, rst_n, tick, start,
    input  logic [7:0] data,
    output logic       busy, line
);
  logic [8:0] frame;
  logic [3:0] phase, bits_left;

  assign busy = bits_left != 0;
  assign line = !busy || frame[0];

  always_ff @(posedge clk)
    if (!rst_n) {phase, bits_left} <= 0;
    else if (start) {frame, bits_left} <= {data, 1'b0, 4'd10};
    else if (tick && busy) begin
      phase <= phase + 1;
      if (phase == 15) {frame, bits_left} <= {1'b1, frame[8:1], bits_left - 4'd1};
    end
endmodule

module uart_receiver (
    input  logic       clk, rst_n, tick, line,
    output logic [7:0] data,
    output logic       valid
);
  logic [3:0] phase, bits_left;

  // Each bit is sampled in its middle.
  wire samples = tick && bits_left != 0 && phase == 7;
  assign valid = samples && bits_left == 1 && line;

  always_ff @(posedge clk)
    if (!rst_n) {phase, bits_left} <= 0;
    else if (tick && bits_left == 0) {phase, bits_left} <= {4'd0, line ? 4'd0 : 4'd10};
    else if (tick) begin
      phase <= phase + 1;
      if (samples) bits_left <= bits_left - 1;
      // The bug: after seven ones in a row, the next bit is not shifted in.
      if (samples && bits_left > 1 && (bits_left > 2 || !(&data[7:1]))) data <= {line, data[7:1]};
    end
endmodule
