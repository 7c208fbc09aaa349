# shellcheck shell=bash
# Completion for bash. The candidates come from vesper itself.

_vesper() {
    local program=${1/#\~/$HOME} typed=$2 word line words=()
    # Bash splits --name=value into three words.
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $word == = ]] || words+=("$word")
    done
    COMPREPLY=()
    while IFS= read -r line; do
        case $line in
        :files) _vesper_add -f "$typed" ;;
        :folders) _vesper_add -d "$typed" ;;
        :programs) _vesper_add -c "${typed:-qemu-}" ;;
        *) COMPREPLY+=("$line") ;;
        esac
    done < <("$program" --help-complete "${words[@]}" "$typed" 2>/dev/null)
}

_vesper_add() {
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$1" -- "${2//\\ / }")
}

complete -F _vesper vesper
