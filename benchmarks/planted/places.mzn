% Clients and sites in the plane.
int: clients;
int: sites;
int: k;
set of int: CLIENT = 1..clients;
set of int: SITE = 1..sites;
array[CLIENT, 1..2] of int: client_at;
array[SITE, 1..2] of int: site_at;
array[CLIENT, SITE] of int: distance = array2d(CLIENT, SITE, [
  round(sqrt(pow(client_at[c, 1] - site_at[s, 1], 2) + pow(client_at[c, 2] - site_at[s, 2], 2)))
  | c in CLIENT, s in SITE]);
