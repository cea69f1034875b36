// cdc.sv with a seeded bug: the sender is free again once its own request has been seen, not once it is acknowledged.
module cdc #(
    parameter int WIDTH = 8
) (
    input  logic             rst_n,
    input  logic             send_clk,
    input  logic             send,
    input  logic [WIDTH-1:0] send_data,
    output logic             busy,
    input  logic             receive_clk,
    output logic             received,
    output logic [WIDTH-1:0] received_data
);
  logic [WIDTH-1:0] word;
  logic request, acknowledge;
  logic [1:0] request_seen, acknowledge_seen;

  assign busy = request != acknowledge_seen[1];
  wire taking = request_seen[1] != acknowledge;

  always_ff @(posedge send_clk or negedge rst_n)
    if (!rst_n) begin
      request          <= 0;
      acknowledge_seen <= 0;
    end else begin
      acknowledge_seen <= {acknowledge_seen[0], request_seen[0]};
      if (send && !busy) request <= !request;
    end

  always_ff @(posedge send_clk) if (send && !busy) word <= send_data;

  always_ff @(posedge receive_clk or negedge rst_n)
    if (!rst_n) begin
      request_seen <= 0;
      acknowledge  <= 0;
      received     <= 0;
    end else begin
      request_seen <= {request_seen[0], request};
      acknowledge  <= request_seen[1];
      received     <= taking;
    end

  always_ff @(posedge receive_clk) if (taking) received_data <= word;

  // Both clocks run freely, so this is checked for every ratio and phase.
  always_comb word_stands_still : assert (!taking || busy);
endmodule
