// A binary32 multiplier in two stages, with subnormals, RISC-V's five rounding modes and its exception flags.
module fmul (
  input  logic        clk,
  input  logic [31:0] a,
  input  logic [31:0] b,
  input  logic [2:0]  rm,
  output logic [31:0] y,
  output logic [4:0]  flags
);
  localparam logic [2:0] NEAREST_EVEN = 0, DOWN = 2, UP = 3, NEAREST_AWAY = 4;

  // Stage 1: classify and multiply.
  wire a_zero = a[30:0] == 0, a_inf = a[30:0] == 31'h7f800000, a_nan = a[30:0] > 31'h7f800000;
  wire b_zero = b[30:0] == 0, b_inf = b[30:0] == 31'h7f800000, b_nan = b[30:0] > 31'h7f800000;
  wire a_normal = a[30:23] != 0, b_normal = b[30:23] != 0;
  wire undefined = a_zero && b_inf || a_inf && b_zero;

  logic        [47:0] product;
  logic signed [9:0]  scale;  // The biased exponent of product[47]
  logic        [2:0]  mode;
  logic               sign, zero, infinite, nan, invalid;

  always_ff @(posedge clk) begin
    product  <= {a_normal, a[22:0]} * {b_normal, b[22:0]};
    scale    <= (a_normal ? a[30:23] : 10'd1) + (b_normal ? b[30:23] : 10'd1) - 10'd126;
    mode     <= rm;
    sign     <= a[31] ^ b[31];
    zero     <= a_zero || b_zero;
    infinite <= a_inf || b_inf;
    nan      <= a_nan || b_nan || undefined;
    invalid  <= a_nan && !a[22] || b_nan && !b[22] || undefined;
  end

  // Stage 2: normalise and round.
  wire nearest = mode == NEAREST_EVEN || mode == NEAREST_AWAY;
  wire outward = mode == (sign ? DOWN : UP);

  function automatic logic rounds_up(logic odd, guard, sticky);
    return nearest ? guard && (sticky || odd || mode == NEAREST_AWAY) : outward && (guard || sticky);
  endfunction

  logic        [5:0]  zeros;
  logic signed [9:0]  exponent;
  logic        [47:0] normalised;
  logic        [4:0]  shift;
  logic        [73:0] aligned;
  logic        [30:0] magnitude;
  logic               inexact, overflow, tiny;

  always_comb begin
    zeros = 0;
    for (int i = 0; i < 48; i++) if (product[i]) zeros = 47 - i;
    normalised = product << zeros;
    exponent   = scale - $signed({4'b0, zeros});

    shift     = exponent > 0 ? 0 : exponent < -25 ? 26 : 1 - exponent;
    aligned   = {normalised, 26'b0} >> shift;
    inexact   = aligned[49:0] != 0;
    magnitude = {exponent > 0 ? exponent[7:0] : 8'b0, aligned[72:50]} + rounds_up(aligned[50], aligned[49], |aligned[48:0]);
    overflow  = exponent > 254 || &magnitude[30:23];
    tiny      = exponent < 0 || exponent == 0 && !(&normalised[47:24] && rounds_up(1, normalised[23], |normalised[22:0]));
  end

  always_ff @(posedge clk)
    if (nan)           {y, flags} <= {32'h7fc00000, invalid, 4'b0};
    else if (infinite) {y, flags} <= {sign, 31'h7f800000, 5'b0};
    else if (zero)     {y, flags} <= {sign, 31'h0, 5'b0};
    else if (overflow) {y, flags} <= {sign, nearest || outward ? 31'h7f800000 : 31'h7f7fffff, 5'b00101};
    else               {y, flags} <= {sign, magnitude, 3'b0, tiny && inexact, inexact};
endmodule
