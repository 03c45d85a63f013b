#!/usr/bin/env bash
# Runs the tarball in a root that holds nothing else: no libraries, /proc or /dev.
# Bazel counts a skipped run as passed; its log and XML report tell the difference.
set -euo pipefail
root=$TEST_TMPDIR/root
mkdir "$root"
tar -xzf advsim.tar.gz -C "$root" --strip-components=1 --no-same-owner

if unshare --root=/ true 2>/dev/null; then
  enter=(unshare)
elif unshare --map-root-user --root=/ true 2>/dev/null; then
  enter=(unshare --map-root-user)
else
  # Bazel has no such status, so this goes to the log and to the XML report.
  why="changing the root needs the superuser or user namespaces"
  echo "SKIPPED: $why"
  echo "<testsuites><testsuite name='empty_root' tests='1' skipped='1'><testcase name='empty_root'>" \
    "<skipped message='$why'/></testcase></testsuite></testsuites>" >"$XML_OUTPUT_FILE"
  exit
fi

# expect STATUS PATTERN ARGUMENT…
expect() {
  local status=0 output
  output=$(env -i "${enter[@]}" --root="$root" /bin/advsim "${@:3}" 2>&1) || status=$?
  [[ $status == "$1" && $output =~ $2 ]] && return
  echo "FAILED: advsim ${*:3} gave $status and: $output"
  exit 1
}

program=/share/doc/advsim/programs/register_expectation.prog
expect 0 distorted table
expect 0 '"exact": "1/2"' solve $program --use R=vidyasankar --exact --format json
expect 0 '"truncated": "0"' simulate shared_coin --adversary random --trials 2000 --threads 2 --format json
expect 1 '^$' hunt counter/collect --format html --output /witness.html
grep -q '<svg' "$root/witness.html"
iconv -f UTF-8 -t UTF-16 "$root$program" >"$root/wide.prog"
expect 0 '"exact": "1/2"' solve /wide.prog --use R=vidyasankar --format json
