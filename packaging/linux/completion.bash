# Completion for espalier-cli. Commands, options and their choices are read from --help.
_espalier_cli() {
    local current=$2 previous=$3 words help
    if ((COMP_CWORD == 1)); then
        words="$("$1" --help | sed -n '/ommands:$/,/^$/s/^  \([a-z]\+\) .*/\1/p') --help --version"
    else
        help=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null)
        if [[ $current == -* ]]; then
            words=$(grep -o '^  -[-a-z,]*' <<<"$help" | tr , ' ')
        elif [[ $previous == --* ]]; then
            words=$(grep -F -- "  $previous " <<<"$help" | grep -o '[-a-z]\+\(|[-a-z]\+\)\+' | tr '|' ' ')
        fi
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _espalier_cli espalier-cli
