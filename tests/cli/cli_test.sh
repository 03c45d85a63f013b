#!/usr/bin/env bash
# Uses the binary as a user does.
set -uo pipefail
advsim=$PWD/$1
saved=$PWD/tests/cli/saved
cd "$TEST_TMPDIR"
failures=0

fail() {
  echo "FAILED: $*"
  failures=$((failures + 1))
}

# expect STATUS TEXT ARGUMENT…: the text is on standard output if the status is 0
# or 1, and on standard error if it is 2.
expect() {
  local want=$1 text=$2 status=0 streams=(out)
  shift 2
  "$advsim" "$@" >out 2>err || status=$?
  ((want == 2)) && streams=(err)
  ((want == 3)) && streams=(out err)
  if ((status != want)) || ! grep -qF -- "$text" "${streams[@]}"; then
    fail "advsim $* gave $status; expected $want and '$text'"
    cat out err
  fi
}

expect 0 'distorted' table
expect 0 '"exact": "1/2"' solve register_expectation --use R=vidyasankar --format json
expect 0 '"truncated": "0"' simulate queue_guess --trials=1e3 --format=json
expect 0 'vidyasankar.cc:' trace register_expectation --use R=vidyasankar
expect 0 'michael_scott' list
expect 0 "gets 3×0 [1 forged] (Estimate)" solve mmr --param rounds=1
expect 0 'holds on this workload' check queue_guess --use Q=hwang_woelfel
expect 1 'forces order' check queue_guess --use Q=michael_scott
expect 1 'clairvoyant' mimic register_expectation --use R=vidyasankar
expect 1 'Wrote demo.prog' hunt counter/collect --explain demo.prog
expect 0 '"exact": "1"' solve demo.prog --use C=collect --format json
echo 'process p { c = 1; for i in 1..25 { if c == 1 { c = flip(0, 1) } }; for i in 1..2 { flip(1) } }' >deep.prog
expect 0 '"exact": "1/33554432"' solve deep.prog --maximize p.c --format json
expect 0 'none, 5 (' hunt queue/hwang_woelfel --values 5,none --operations 2 --effort 0.05
expect 2 "--values: 'x' is not" hunt queue/hwang_woelfel --values x
echo 'implementation odd: register { operation write(v) { require v % 9 / 8 == 1 }; operation read() { return none } }' >odd.prog
expect 0 'No call of write ever returned' hunt odd.prog --operations 2 --values 1 --effort 0.05
expect 1 'write(8)' hunt odd.prog --operations 2
expect 1 'write(8)' hunt odd.prog --values 8
expect 0 'Sampled, not proved' hunt stack/treiber --operations 2 --effort 0.01
expect 2 'from 0 to' hunt stack/treiber --effort -1
echo 'shared L: mutex; process p { L.acquire(); L.acquire() }' >stuck.prog
expect 0 'p waits for L.acquire' check stuck.prog
expect 1 'it can deadlock' check stuck.prog --condition safe
expect 0 'register/odd' table catalogue --include odd.prog --max_states 20
expect 3 'fewer --processes may do' hunt queue/lld --condition local --operations any --max_states 50 --format json
expect 0 'round_robin' simulate counter_guess --adversary random,round_robin --format csv
expect 0 'ovens_woelfel.cc:' trace snapshot_guess --use S=ovens_woelfel
expect 0 '"starvation_free": "VIOLATED"' hunt mutex/test_and_set --condition all --effort 0 --format json
expect 0 '"push": 6' hunt stack/treiber --condition all --operations 2 --effort 0 --format json
expect 0 'at its successful CAS of Top' hunt stack/treiber --operations 2 --effort 0.01
expect 0 'for every client, since' hunt register/lamport --condition wait_free
expect 1 'It is linearizable on this workload' hunt stealing_deque/chase_lev
expect 1 'is Descriptor(control: ' hunt rdcss/harris_fraser_pratt
expect 2 "use 'advsim hunt'" check queue_guess --condition all
"$advsim" show test_and_set | sed 's/deadlock_free/starvation_free/' >boastful.prog
expect 1 'Yet it claims to be starvation-free' hunt boastful.prog --condition all --effort 0
"$advsim" show herman --output ring.prog
expect 0 '16/5' solve ring.prog --exact
"$advsim" show queue_guess.textproto --output guess.textproto
expect 0 'distorted' table guess.textproto --trials 100
expect 0 'objects/stack/treiber.cc' show treiber
expect 2 'stack/treiber_hazard' show treiber --output none.prog
expect 2 'may hold your edits' show shared_coin --output ring.prog
expect 2 'follows from a type' show any_linearizable
echo 'process p { x = flip(0, 1); assert x == 0 }; maximize 1' >asserts.prog
[[ $("$advsim" play asserts.prog --output asserts.html 2>&1) == *'assertion fails'* ]] || fail 'play is silent'
# A spin that counts its turns never repeats a state, and one call alone shows nothing.
cat >spin.prog <<'PROG'
implementation spin: register {
  shared L: cell(0); shared V: cell(initial)
  operation read() { return V.read() }
  operation write(v) { while L.fetch_add(1) != 0 { }; V.write(v); L.write(0) }
}
PROG
expect 3 'may have no end' hunt spin.prog --condition lock_free --effort 0
expect 3 'cleared only' hunt spin.prog --effort 0
sed 's/shared L: cell(0)/claims lock_free; shared L: mutex/; s/while .* { };/L.acquire();/; s/L.write(0)/L.release()/' spin.prog >locked.prog
expect 1 'Yet it claims to be lock-free' hunt locked.prog --condition all --operations 2 --effort 0
expect 2 "did you mean 'herman'" show hermann
expect 2 "did you mean 'queue'" list qeue
"$advsim" list queue >queues
[[ $(grep -c any_decisive queues) == 1 && $(grep -c treiber queues) == 0 ]] || fail "list queue is not narrow"
expect 0 '<title>Play herman</title>' play herman
expect 3 'lower a parameter with --param' play shared_coin --param n=6
expect 2 'no goal' play stuck.prog
expect 0 'Examples' --help
expect 0 '--nosymmetry' solve --help
expect 0 'advsim 0.' --version

expect 3 'UNKNOWN' solve shared_coin --max_states 10
expect 3 'Shrink' check queue_guess --use Q=hwang_woelfel --max_states 10
expect 3 'for endless clients' hunt counter/collect --condition wait_free --operations 2
expect 3 '(--max_states)' hunt counter/collect --condition wait_free --operations 2 --max_states 900
expect 3 'not reached' simulate counter_guess --precision 0.001 --trials 100

expect 2 'no command'
expect 2 "did you mean 'solve'?" slove
expect 2 'needs a PROGRAM' solve
expect 2 "unexpected argument 'b'" solve a b
expect 2 'solve does not use --trials' solve queue_guess --trials 5
expect 2 "did you mean '--trials'?" simulate queue_guess --trails 5
expect 2 '--trials must be at least 1' simulate queue_guess --trials 0
expect 2 '--seed: expected' simulate queue_guess --seed -1
expect 2 '--precision must be a positive number' simulate queue_guess --precision nan
expect 2 '--use needs a value' solve queue_guess --use
expect 2 "did you mean 'Q'?" solve queue_guess --use q=atomic
expect 2 'unknown format' list --format yaml
expect 2 'unknown schedule' trace queue_guess --adversary 'script(name=nope)'
expect 2 'missing.prog: No such file' solve missing.prog
expect 1 'collect is not strongly' hunt collect
expect 2 'TYPE/IMPLEMENTATION' hunt no_such_thing
head -c 2000000 /dev/zero | tr '\0' ' ' >huge.prog
expect 2 'limit of 1 MiB' solve huge.prog

# A relative path is the user's, under `bazel run` too; and Windows files work.
mkdir home
printf 'process p { x = flip(1, 2) }  # ≤\r\nmaximize p.x' | iconv -f UTF-8 -t UTF-16 >home/mine.prog
BUILD_WORKING_DIRECTORY=$PWD/home expect 0 '3/2' solve mine.prog

run=(simulate queue_guess --use Q=michael_scott --adversary random --format json)
cmp <("$advsim" "${run[@]}" --threads 1) <("$advsim" "${run[@]}" --threads 3) ||
  fail 'the thread count changed a result'

# Output is checked before the run, and an old file survives a failure.
endless=(simulate shared_coin --adversary random --trials 1e14)
expect 2 'its folder does not exist' "${endless[@]}" --output nowhere/result
expect 2 'would overwrite the input' check demo.prog --explain ./demo.prog
expect 2 'No space left' list --output /dev/full
echo old >kept
(ulimit -f 1 && "$advsim" list --output kept >/dev/null 2>&1) && fail 'a full disk went unnoticed'
[[ $(cat kept) == old && -z $(compgen -G '.advsim-*') ]] || fail 'a failed write left its mark'

# A descriptor is written where it stands, whatever names it.
"$advsim" list >listed
ln -s /dev/fd/1 to_stdout
around() { cmp -s log <(echo before; cat listed; echo after) || fail "--output $1"; }
for name in /dev/stdout /dev/fd/1 /proc/self/fd/1 /dev/./stdout to_stdout log; do
  { echo before; "$advsim" list --output $name; echo after; } >log
  around $name
done
{ echo before >&2; "$advsim" list --output /dev/stderr; echo after >&2; } 2>log
around /dev/stderr
{ echo before >&7; "$advsim" list --output /dev/fd/7; echo after >&7; } 7>log
around /dev/fd/7
{ echo before >&7; "$advsim" list --output /proc/$$/fd/7 7>&-; echo after >&7; } 7>>other
mv other log
around "another process's descriptor"
"$advsim" hunt counter/collect --explain /dev/stdout >log
grep -q '^maximize' log && grep -q VIOLATED log || fail '--explain /dev/stdout'
expect 2 'not open for writing' "${endless[@]}" --output /dev/stdin <kept
expect 2 'not open for writing' "${endless[@]}" --output /dev/fd/77

# A link leads to the file, and a pipe stays one.
mkdir links
ln -s missing links/dangling
ln -s links/dangling chain
"$advsim" list --output chain
[[ -L chain && -L links/dangling ]] && cmp -s links/missing listed || fail 'a dangling link'
ln -s loop loop
expect 2 'symbolic links' "${endless[@]}" --output loop
ln -s nowhere/result astray
expect 2 'its folder does not exist' "${endless[@]}" --output astray
mkfifo pipe
"$advsim" list --output pipe &
cmp -s pipe listed && wait $! && [[ -p pipe ]] || fail 'a named pipe'
expect 2 'both name' hunt counter/collect --explain chain --output links/missing
expect 1 'No space left' hunt counter/collect --explain /dev/full

# With --format json a spent budget is a result, which opens again.
for command in solve simulate trace mimic table; do
  expect 3 '(--max_states)' $command queue_guess --max_states 10 --format json
  mv out spent.json
  grep -q '"verdict": "UNKNOWN"' spent.json && grep -q '"max_states": "10"' spent.json ||
    fail "the result of a spent $command"
  for format in text csv html; do expect 0 UNKNOWN report spent.json --format $format; done
  cmp <("$advsim" report spent.json --format json) spent.json || fail "report of a spent $command"
done

# A saved result renders as the run did.
for command in 'table queue_guess' 'solve queue_guess' 'simulate queue_guess' 'trace queue_guess' \
  'check queue_guess' 'hunt counter/collect' 'mimic queue_guess' list; do
  "$advsim" $command --format json --output result.json
  cmp <("$advsim" report result.json) <("$advsim" $command) || fail "report of $command"
done
# Results of every format version still open; a field that is gone would be refused.
for result in "$saved"/*.json; do expect 0 '"format_version"' report "$result" --format json; done
expect 2 'not a result' report home/mine.prog
echo '{"command": "solve", "format_version": 99}' >future.json
expect 2 'format version 99' report future.json

# Ctrl-C, once it is being caught, gives the result so far.
set -m
"$advsim" "${endless[@]}" --format json >partial &
until (((0x$(awk '/SigCgt/ {print $2}' /proc/$!/status) & 2) != 0)); do sleep 0.05; done
kill -INT $!
wait $!
(($? == 3)) && grep -q '"partial": true' partial || fail 'Ctrl-C'

exit $((failures > 0))
