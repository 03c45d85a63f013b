# shellcheck shell=bash
# Sourced by the tests that give real output to another tool.

advsim=$PWD/cli/advsim
data=$PWD/tests/report
cd "$TEST_TMPDIR" || exit

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# browse PAGE FLAG…: prints what the page has put in <pre id="report">.
browse() {
  local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-sync
    --disable-background-networking --disable-component-update
    --user-data-dir="$PWD/profile" --allow-file-access-from-files)
  ((EUID != 0)) || flags+=(--no-sandbox)
  # Chromium's socket needs a short path.
  HOME=$PWD TMPDIR=/tmp chromium "${flags[@]}" "${@:2}" --dump-dom "file://$PWD/$1" >dom.txt 2>log.txt ||
    fail "Chromium did not run: $(tail log.txt)"
  tr '\n' '\r' <dom.txt | sed 's|.*<pre id="report">||; s|</pre>.*||' | tr '\r' '\n'
}

# sample NAME ARGUMENT…: writes NAME.$extension in $format.
sample() {
  # Status 1 is a verdict.
  "$advsim" "${@:2}" --format "$format" --output "$1.$extension" || (($? == 1))
}

# write_samples FORMAT EXTENSION
write_samples() {
  format=$1 extension=$2
  sample table table --trials 500
  sample sweep table "$data/sweep.textproto"
  sample simulate simulate shared_coin --adversary random --minimize steps --trials 2000
  sample solve solve register_expectation --use R=vidyasankar
  sample tail solve herman --param n=9 --minimize 1 --within rounds=300
  sample late simulate herman --minimize 1 --within rounds=9 --adversary optimal,random --fair
  sample spin solve peterson
  sample trace trace queue_guess --use Q=michael_scott
  sample long trace shared_coin --param n=12 --adversary random --max_steps 400
  "$advsim" trace queue_guess --use Q=michael_scott --format csv --output queue.csv
  sample history history queue.csv --type queue
  sample check check register_expectation --use R=vidyasankar
  sample hunt hunt queue/michael_scott
  sample mimic mimic register_expectation --use R=vidyasankar
  sample loop hunt counter/cas_loop --condition wait_free
  sample quorum trace weakener --use R=abd --adversary random
  sample attack solve mmr --param rounds=1
  sample all hunt mutex/test_and_set --condition all --effort 0
  sample list list
  sample awkward report "$data/awkward_result.json"
  # Every text is of the widest letters: many words, and then one.
  sed "s|@|$(printf 'WMW-W/m %.0s' {1..16})|g" "$data/crowded_result.json" >words.json
  sample words report words.json
  sed "s|@|$(printf 'WMW-W/m_%.0s' {1..16})|g" "$data/crowded_result.json" >word.json
  sample word report word.json
}
