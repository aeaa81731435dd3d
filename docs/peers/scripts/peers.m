## Sizes one design with Octave's queueing package and prints: the answer, its
## loss, the seconds taken.
##
## usage: octave-cli peers.m PROBLEM NUMBER...
##
## The numbers are the arguments of the function solve_PROBLEM below.
pkg load queueing

## The least n >= low with loss(n) <= target, and that loss. Without a high that
## is known to meet the target, steps of doubling size find one.
function [high, best] = least (loss, target, low, high = [])
  best = [];
  step = 1;
  while (isempty (high))
    n = low + step - 1;
    best = loss (n);
    if (best <= target)
      high = n;
    else
      low = n + 1;
      step *= 2;
    endif
  endwhile
  while (low < high)
    n = floor ((low + high) / 2);
    value = loss (n);
    if (value <= target)
      high = n;
      best = value;
    else
      low = n + 1;
    endif
  endwhile
  if (isempty (best))
    best = loss (high);
  endif
endfunction

## The stationary distribution, as a column, of a chain whose states count from 0.
## ctmc checks its input in time and memory that grow as the square of the states,
## so a chain past 500 states skips it: the weight of one likely state, pin, is
## fixed, and the rest go to the sparse solver that ctmc would call.
function p = stationary (source, sink, rate, states, pin)
  real = rate > 0 & source != sink;
  Q = sparse (source(real) + 1, sink(real) + 1, rate(real), states, states);
  out = sum (Q, 2);
  Q -= spdiags (out, 0, states, states);
  if (states <= 500)
    p = ctmc (Q / max (out))';
    return;
  endif
  rest = [1:pin, pin+2:states];
  p = ones (states, 1);
  p(rest) = -Q(rest, rest)' \ full (Q(pin + 1, rest))';
  p /= sum (p);
endfunction

function logp = log_binomial (k, n, p)
  logp = gammaln (n + 1) - gammaln (k + 1) - gammaln (max (n - k, -1) + 1) + k * log (p) + (n - k) * log1p (-p);
endfunction

## Time is in mean packets.
function loss = fdl_loss (lines, rho, granularity)
  if (lines == 0)
    loss = rho / (1 + rho);
    return;
  endif
  delay = granularity * (0:lines);
  later = max (delay', delay);
  idle = exp (-rho * (later - delay));
  above = 1 - idle - rho / (rho + 1) * idle .* exp (delay' - later) .* expm1 ((rho + 1) * (later - delay(end)));
  P = max (-diff ([ones(lines + 1, 1), above], 1, 2), 0);
  lost = rho * ctmc (P - diag (sum (P, 2))) * exp (delay - delay(end))';
  loss = lost / (1 + lost);
endfunction

function [answer, loss] = solve_fdl (rho, granularity, target)
  [answer, loss] = least (@(lines) fdl_loss (lines, rho, granularity), target, 0);
endfunction

## The states are the delays in the first stage, and then those in the second.
function loss = bursty_fdl_loss (lines, granularity, theta, after)
  ## The time in each stage while the horizon is beyond the longest delay.
  beyond = inv (eye (2) - theta .* (after - eye (2)));
  delay = granularity * (0:lines);
  later = max (delay', delay);
  over = exp (delay' - delay(end));
  reach = exp (delay' - later);
  P = 0;
  for r = 1:2
    ## The chance of a wait above each level, at the end of a gap in stage r.
    within = reach - over + reach .* exp (-theta(r) * (later - delay)) .* expm1 ((theta(r) + 1) * (later - delay(end))) / (theta(r) + 1);
    direct = -diff ([1 - over, within], 1, 2);
    returning = over * -diff ([1, -expm1(theta(r) * (delay - delay(end)))]);
    P += kron (after(r, :), kron ((1:2)' == r, direct) + kron (beyond(:, r), returning));
  endfor
  P -= eye (rows (P));
  P(:, 1) = 1;
  lost = (eye (1, rows (P)) / P) * kron (beyond * theta, over);
  loss = lost / (1 + lost);
endfunction

function [answer, loss] = solve_bursty_fdl (rho, granularity, scv, persistence, target)
  a = (1 + sqrt ((scv - 1) / (scv + 1))) / 2;
  after = persistence * eye (2) + (1 - persistence) * [a, 1 - a; a, 1 - a];
  [answer, loss] = least (@(lines) bursty_fdl_loss (lines, granularity, 2 * rho * [a; 1 - a], after), target, 0);
endfunction

function loss = node_loss (c, w, rho)
  [j, i] = find (triu (ones (c + 1, w + 1)));
  i = i(:) - 1;
  j = j(:) - 1;
  state = (0:numel (i) - 1)';
  width = min (i, c) + 1;
  below = min (i - 1, c) + 1;
  lost = i == w | j == c;
  sink = [state + width; state + width + 1; state - below; state - below - 1];
  rate = [rho * (w - i); rho * i .* ! lost; i - j; j];
  pin = find (i == floor (rho * w), 1) - 1 + min (floor (rho^2 * w), c);
  p = stationary (repmat (state, 4, 1), sink, rate, numel (state), pin);
  loss = p(lost)' * i(lost) / w;
endfunction

## The pool is larger than the mean number of busy converters.
function [answer, loss] = solve_node (w, rho, target)
  [answer, loss] = least (@(c) node_loss (c, w, rho), target, floor (rho^2 * w), w);
endfunction

function loss = jet_loss (k, m, on)
  state = (0:(k + 1) * (m - k + 1) - 1)';
  i = mod (state, k + 1);
  j = (state - i) / (k + 1);
  starts = (m - i - j) * on / (1 - on);
  sink = [state + 1 + k * (i == k); state - 1; state - k - 1];
  p = stationary ([state; state; state], sink, [starts; i; j], numel (state), min (floor (m * on), k));
  loss = p(i == k)' * starts(i == k) / (p' * starts);
endfunction

## Segmentation and Engset bracket the answer.
function [answer, loss] = solve_jet (m, on, target)
  n = 0:m;
  segmentation = fliplr (cumsum (cumsum (exp (log_binomial (m:-1:1, m, on))))) / (m * on);
  others = exp (log_binomial (n, m - 1, on));
  low = find (segmentation <= target, 1) - 1;
  high = find (others ./ cumsum (others) <= target, 1) - 1;
  [answer, loss] = least (@(k) jet_loss (k, m, on), target, low, high);
endfunction

## The loss of class 1 (high priority) or 2 (low).
function loss = pool_loss (class, total, shared, erlangs, share, a)
  state = (0:2 * total + 1)';
  k = floor (state / 2);
  arrivals = 2 * erlangs * repmat ([a; 1 - a], total + 1, 1);
  up = (k < shared) + share * (k >= shared & k < total);
  sink = [state - 2; 2 * k; 2 * k + 1; 2 * k + 2; 2 * k + 3];
  rate = [k; kron([a; 1 - a], (1 - up) .* arrivals); kron([a; 1 - a], up .* arrivals)];
  seen = arrivals .* stationary (repmat (state, 5, 1), sink, rate, numel (state), 2 * min (floor (erlangs), shared)) / erlangs;
  loss = sum (seen(2 * [total, shared](class) + 1:end));
endfunction

## The loss of the high class at the smallest shared pool that serves the low class.
function loss = pool_high_loss (losses, total, erlangs, low_target)
  [shared, low] = least (@(n) losses (2, total, n), low_target, floor (erlangs * (1 - low_target)), total);
  loss = 1;
  if (low <= low_target)
    loss = losses (1, total, shared);
  endif
endfunction

function [total, loss] = solve_pool (erlangs, share, scv, high_target, low_target)
  a = (1 + sqrt ((scv - 1) / (scv + 1))) / 2;
  losses = @(class, total, shared) pool_loss (class, total, shared, erlangs, share, a);
  total = least (@(n) pool_high_loss (losses, n, erlangs, low_target), high_target, floor (erlangs));
  [~, loss] = least (@(reserved) losses (1, total, total - reserved), high_target, 0);
endfunction

function loss = router_loss (lines, n, rho, phases)
  count = rows (phases);
  state = (0:(n * lines + 1) * count - 1)';
  active = mod (state, count);
  backlog = (state - active) / count + active - n;
  sink = min (max (backlog, 0), n * lines) * count + (0:count - 1);
  p = stationary (repmat (state, count, 1), sink(:), phases(active + 1, :)(:), numel (state), floor (n * rho));
  loss = p' * max (backlog - n * lines, 0) / (n * rho);
endfunction

function [answer, loss] = solve_router (ports, n, rho, burstiness, target)
  m = ports * n;
  on = rho / ports;
  phases = zeros (m + 1);
  for a = 0:m
    phases(a + 1, :) = conv (exp (log_binomial (0:a, a, 1 - 1 / burstiness)),
                             exp (log_binomial (0:m - a, m - a, on / (1 - on) / burstiness)));
  endfor
  [answer, loss] = least (@(lines) router_loss (lines, n, rho, phases), target, 0);
endfunction

function [answer, loss] = solve_erlang (erlangs, target)
  [answer, loss] = least (@(n) erlangb (erlangs, n), target, floor (erlangs));
endfunction

numbers = num2cell (str2double (argv ()(2:end)));
times = [];
while (sum (times) < 2)
  began = tic ();
  [answer, loss] = feval (["solve_" argv(){1}], numbers{:});
  times(end + 1) = toc (began);
endwhile
printf ("%d %.17g %g\n", answer, loss, min (times));
