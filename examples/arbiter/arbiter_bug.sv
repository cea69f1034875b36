// Seeded bug: the search starts at the last owner instead of after it, so an eager client starves the others.
module arbiter #(
    parameter int CLIENTS = 4
) (
    input  logic               clk,
    input  logic               rst,
    input  logic [CLIENTS-1:0] request,
    input  logic               done,
    output logic [CLIENTS-1:0] grant
);
  typedef logic [$clog2(CLIENTS)-1:0] client_t;

  client_t last, winner;

  always_comb begin
    winner = last;
    for (int distance = CLIENTS - 1; distance >= 0; distance--)
      if (request[(last + distance) % CLIENTS]) winner = client_t'((last + distance) % CLIENTS);
  end

  always_ff @(posedge clk)
    if (rst) begin
      grant <= '0;
      last  <= '0;
    end else if (grant != 0) begin
      if (done) grant <= '0;
    end else if (request != 0) begin
      grant <= 1 << winner;
      last  <= winner;
    end

  default clocking @(posedge clk);
  endclocking
  default disable iff (rst);

  // Fairness. Without it, one owner could keep its grant for ever.
  owners_finish: assume property (grant != 0 |-> s_eventually done);

  one_owner: assert property ($onehot0(grant));

  for (genvar i = 0; i < CLIENTS; i++) begin : client
    keeps_asking: assume property (request[i] && !grant[i] |=> request[i]);

    only_on_request: assert property ($rose(grant[i]) |-> $past(request[i]));
    keeps_grant: assert property (grant[i] && !done |=> grant[i]);
    never_starves: assert property (request[i] |-> s_eventually grant[i]);
  end

  all_ask_at_once: cover property (&request ##1 grant[CLIENTS-1] [->1]);
endmodule
