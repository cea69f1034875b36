// Restoring division, one bit of the quotient a cycle.
module divider #(parameter int WIDTH = 16) (
  input  logic             clk,
  input  logic             rst,
  input  logic             start,
  input  logic [WIDTH-1:0] dividend,
  input  logic [WIDTH-1:0] divisor,
  output logic [WIDTH-1:0] quotient,
  output logic [WIDTH-1:0] remainder,
  output logic             done
);
  logic [$clog2(WIDTH):0] steps_left;

  // The dividend leaves `quotient` at the top as the result enters it at the bottom.
  wire [WIDTH:0] shifted = {remainder, quotient[WIDTH-1]};
  wire           fits    = shifted >= divisor;

  always_ff @(posedge clk)
    if (rst) begin
      steps_left <= 0;
      done       <= 0;
    end else if (start) begin
      quotient   <= dividend;
      remainder  <= 0;
      steps_left <= WIDTH;
      done       <= 0;
    end else if (steps_left != 0) begin
      quotient   <= {quotient[WIDTH-2:0], fits};
      remainder  <= fits ? shifted - divisor : shifted;
      steps_left <= steps_left - 1;
      done       <= steps_left == 1;
    end
endmodule
