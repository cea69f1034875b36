// A signed multiplier of gates: radix-4 Booth recoding, a Wallace tree of full adders, and one final adder.
module booth #(parameter int WIDTH = 32) (
  input  logic signed [WIDTH-1:0]   a,
  input  logic signed [WIDTH-1:0]   b,
  output logic signed [2*WIDTH-1:0] product
);
  localparam int DIGITS = WIDTH / 2;

  wire [WIDTH:0]     digits = {b, 1'b0};
  wire [2*WIDTH-1:0] wide   = {{WIDTH{a[WIDTH-1]}}, a};

  // One row for each digit, and a last one with the ones that complete the negations.
  logic [2*WIDTH-1:0] rows[DIGITS+1];
  logic               once, twice, negative;

  always_comb begin
    rows[DIGITS] = '0;
    for (int i = 0; i < DIGITS; i++) begin
      negative = digits[2*i+2];
      once     = digits[2*i+1] ^ digits[2*i];
      twice    = (digits[2*i+2] ^ digits[2*i+1]) & ~once;
      rows[i]  = (({2*WIDTH{once}} & wide | {2*WIDTH{twice}} & wide << 1) ^ {2*WIDTH{negative}}) << 2*i;
      rows[DIGITS][2*i] = negative;
    end

    // Each level turns every three rows into two.
    for (int count = DIGITS + 1; count > 2; count -= count / 3) begin
      for (int i = 0; i < count / 3; i++) {rows[2*i+1], rows[2*i]} = full_adders(rows[3*i], rows[3*i+1], rows[3*i+2]);
      for (int i = 0; i < count % 3; i++) rows[count/3*2+i] = rows[count/3*3+i];
    end
    product = rows[0] + rows[1];
  end

  function automatic logic [4*WIDTH-1:0] full_adders(logic [2*WIDTH-1:0] x, y, z);
    return {(x & y | x & z | y & z) << 1, x ^ y ^ z};
  endfunction
endmodule
