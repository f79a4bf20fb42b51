name: Eland
description: Check an ontology for new problems, and put the changes to its inferred hierarchy in the job's summary
branding:
  icon: check-circle
  color: green

inputs:
  file:
    description: The ontology's edit file, in any format
    required: true
  since:
    description: The git revision to compare with. If it is empty, all findings count and there is no diff.
    default: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha || github.event.before }}
  deny:
    description: The diagnostics that fail the job besides errors, with commas, or `warnings` for all warnings
    default: ""
  eland:
    description: The path of an installed `eland`. If it is empty, the action builds its own version and caches that.
    default: ""

runs:
  using: composite
  steps:
    - id: source
      if: inputs.eland == ''
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        digest=$(find Cargo.toml Cargo.lock src docs -type f | sort | git hash-object --stdin-paths | git hash-object --stdin)
        echo "digest=$digest" >>"$GITHUB_OUTPUT"
    - id: cache
      if: inputs.eland == ''
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/eland
        key: eland-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.digest }}
    - if: inputs.eland == '' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: |
        rustup toolchain install 1.95 --profile minimal --no-self-update
        cargo +1.95 install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/eland"
    # It is saved here, since a job that finds an error would save nothing at its end.
    - if: inputs.eland == '' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/eland
        key: ${{ steps.cache.outputs.cache-primary-key }}
    - shell: bash
      # Inputs reach the script only as variables.
      env:
        ELAND: ${{ inputs.eland || format('{0}/eland/bin/eland', runner.temp) }}
        ELAND_FILE: ${{ inputs.file }}
        ELAND_SINCE: ${{ inputs.since }}
        ELAND_DENY: ${{ inputs.deny }}
      run: bash "$GITHUB_ACTION_PATH/.github/action.sh"
