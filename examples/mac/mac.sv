// Multiply-accumulate in three stages: operands, product, sum.
module mac (
  input  logic               clk,
  input  logic               rst_n,
  input  logic signed [15:0] a,
  input  logic signed [15:0] b,
  input  logic               clear,
  output logic        [31:0] sum
);
  logic signed [15:0] a1, b1;
  logic signed [31:0] product;
  logic               clear1, clear2;

  always_ff @(posedge clk)
    if (!rst_n) begin
      {a1, b1, clear1}  <= '0;
      {product, clear2} <= '0;
      sum               <= '0;
    end else begin
      {a1, b1, clear1} <= {a, b, clear};
      product          <= a1 * b1;
      clear2           <= clear1;
      sum              <= (clear2 ? '0 : sum) + product;
    end
endmodule
