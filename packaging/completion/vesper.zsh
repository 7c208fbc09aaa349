#compdef vesper
# Completion for zsh. The candidates come from vesper itself.

local -a before=("${(@Q)words[2,CURRENT-1]}")
local line
if compset -P 1 '--*='; then
    before+=("${IPREFIX%=}")
fi
for line in ${(f)"$(${(Q)~words[1]} --help-complete "${before[@]}" "$PREFIX" 2>/dev/null)"}; do
    case $line in
    :files) _files ;;
    :folders) _files -/ ;;
    :programs) _command_names -e ;;
    *) compadd -- "$line" ;;
    esac
done
