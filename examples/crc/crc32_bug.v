// crc32.v with a seeded bug: two digits of one constant are swapped.
module crc32 (
    input             clk,
    input             start,  // forget the bytes so far
    input             valid,  // take `data` in this cycle
    input      [ 7:0] data,
    output reg [31:0] state,
    output     [31:0] crc
);
  // The CRC is linear, so each bit of the byte adds a term of its own.
  wire [7:0] x = state[7:0] ^ data;
  wire [31:0] next = (state >> 8)
      ^ ({32{x[0]}} & 32'h77073096) ^ ({32{x[1]}} & 32'hee0e612c)
      ^ ({32{x[2]}} & 32'h076dc419) ^ ({32{x[3]}} & 32'h0edb8832)
      ^ ({32{x[4]}} & 32'h1db71064) ^ ({32{x[5]}} & 32'h3b6e20c8)
      ^ ({32{x[6]}} & 32'h76dc4910) ^ ({32{x[7]}} & 32'hedb88320);

  always @(posedge clk)
    if (start) state <= 32'hffffffff;
    else if (valid) state <= next;

  assign crc = ~state;
endmodule
