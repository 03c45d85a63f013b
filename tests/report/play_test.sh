#!/bin/bash
# Plays the pages of `advsim play` in Chromium, as play_checks.js says, and holds
# the hints of the register game against `solve`.
set -euo pipefail
source tests/report/samples.sh

echo 'process p { atomic { x = flip(0, 1) == 1 && flip(0, 1) == 1 } }; maximize p.x' >coin.prog
cat >'<img>.prog' <<'PROG'
shared R: register  # <!-- <script>
process p { R.write("</script><img src=x>$DATA") }
maximize R.read() == "<img>"
PROG
format=html extension=html
sample register play register_expectation --use R=vidyasankar
sample nodes play queue_guess --use Q=michael_scott
sample messages play ben_or --param rounds=1
sample quorum play register_expectation --use 'R=abd(replicas=1)'
sample costs play herman
sample coin play coin.prog
echo 'shared R: register(0); process p { while R.read() == 0 { } }; process q { R.write(1) }; minimize 1' >spin.prog
sample spin play spin.prog
sample hostile play '<img>.prog'
cp "$data/play_checks.js" .
echo '<!DOCTYPE html><meta charset="utf-8"><body><pre id="report"></pre><script src="play_checks.js"></script>' >checks.html
browse checks.html --virtual-time-budget=600000 >report
if grep FAULT report || [[ $(tail -n 1 report) != done ]]; then fail "$(cat report)"; fi

# The same game as a program in which the first turns are fixed: each step waits
# for its turn. Once the writer's turns have passed the coin, that is fixed too.
cat >turns.prog <<'PROG'
shared A[3]: cell(index == 1 ? 1 : 0)
shared Time: cell(0)
function turn() {
  now = Time.read()
  if now < len(turns) { await turns[now] == id; Time.write(now + 1) }
  return now + 1 < len(turns)
}
function look(i) { atomic { turn(); return A[i].read() } }
function put(i, bit) { atomic { turn(); A[i].write(bit) } }
function write(v) { put(v, 1); for i in 1..v { put(v - i, 0) } }
process reader {
  x = 0
  while look(x) == 0 { x += 1 }
  up = x
  for i in 1..up { if look(up - i) == 1 { x = up - i } }
}
process writer { write(2); atomic { c = turn() ? coin : flip(0, 2) }; write(c) }
minimize reader.x
PROG
hints=0
while read -r _ coin hint turns; do
  turns=${turns//reader/0,} turns=${turns//writer/1,}
  echo "let turns = ($turns); let coin = $coin" | cat - turns.prog >fixed.prog
  "$advsim" solve fixed.prog --format json | grep -m 1 '^ "exact"' | grep -qF "\"$hint\"" ||
    fail "after the turns $turns solve does not give $hint"
  hints=$((hints + 1))
done < <(grep ^hint report)
((hints >= 20)) || fail "only $hints hints were compared"
