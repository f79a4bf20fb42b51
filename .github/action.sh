#!/usr/bin/env bash
# The last step of action.yml: checks $ELAND_FILE, and writes what changed since $ELAND_SINCE into the job's summary.
set -euo pipefail

options=()
if [[ -n ${ELAND_DENY:-} ]]; then
  options+=("--deny=${ELAND_DENY//[[:space:]]/}")
fi

# The log quotes the ontology, whose text must not be taken for commands to the runner.
token=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
echo "::stop-commands::$token"
trap 'echo "::$token::"' EXIT
exec 2>&1

# The first push of a branch has a revision of zeros before it.
since=${ELAND_SINCE:-}
if [[ ! $since =~ ^0*$ ]]; then
  # The usual checkout has one commit only.
  if ! git rev-parse --quiet --verify --end-of-options "$since^{commit}" >/dev/null; then
    depth=()
    [[ $(git rev-parse --is-shallow-repository) == false ]] || depth=(--depth=1)
    git fetch --quiet --no-tags ${depth[@]+"${depth[@]}"} --end-of-options origin "${since#origin/}"
    since=$(git rev-parse FETCH_HEAD)
  fi
  options+=("--since=$since")
  if ! "$ELAND" diff --format markdown "--since=$since" -- "$ELAND_FILE" >>"$GITHUB_STEP_SUMMARY"; then
    echo "The two versions could not be compared; the log says why." >>"$GITHUB_STEP_SUMMARY"
  fi
else
  options+=(--no-since)
fi
"$ELAND" check "${options[@]}" -- "$ELAND_FILE"
