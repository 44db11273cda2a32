# shellcheck shell=bash
# Bash completion for gpgpu. Flags and their choices come from the program's own --help, so they cannot go stale.

_gpgpu() {
    local program=$1 word=$2 previous=$3 subcommand=() help words=""
    case ${COMP_WORDS[1]} in
    devices | new | exercises | hint | check | mark | trace | profile | noise | bench) ((COMP_CWORD > 1)) && subcommand=("${COMP_WORDS[1]}") ;;
    esac
    help=$("$program" "${subcommand[@]}" --help 2>/dev/null)

    if [[ $word == -* ]]; then
        words=$(grep -oE '^  (-[a-z],)?--[a-z-]+' <<<"$help" | tr ',' ' ')
    elif [[ $previous == --exercise || $previous == hint ]]; then
        words=$("$program" exercises / | sed -n 's/^ *[0-9][0-9]*  \([a-z0-9-]*\) .*/\1/p')
    elif [[ $previous == --* ]]; then
        words=$(sed -n "s/^  $previous \([a-z0-9-]*|[a-z0-9|-]*\).*/\1/p" <<<"$help" | tr '|' ' ')
    elif ((COMP_CWORD == 1)); then
        words="devices new exercises hint check mark trace profile noise bench"
    elif [[ $previous == noise ]]; then
        words=$("$program" noise --list | sed -n 's/^  \([a-z_]*\) .*/\1/p')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
    # A file may stand wherever a subcommand or a recipe does.
    if [[ $word != -* && ($previous != --* || -z $words) ]]; then
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word")
    fi
}

complete -o filenames -F _gpgpu gpgpu
