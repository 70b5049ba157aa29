# shellcheck shell=bash
# Completion for mathland. Commands and options come from the program's own --help.

_mathland_offer() { mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -W "$1" -- "$current"); }

_mathland_offer_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- "$current")
}

_mathland_assumptions='remainder=exact remainder=shifted
    early-read=final early-read=partial early-read=stale qbert=partial qbert=final qbert=ignored
    overflow-loss=scb-access overflow-loss=sprite-run overflow-loss=next-operation
    overflow-loss=never mode-ticks=either mode-ticks=both mode-ticks=split
    power-on=zero power-on=ones power-on=random
    mac-w-overflow=set-bit mac-w-overflow=keep mac-w-overflow=one mac-l-top=sign mac-l-top=keep'

# The argument is the value's name in the help.
_mathland_value() {
    case $1 in
    MODEL) _mathland_offer 'lynx1 lynx2' ;;
    WAY) _mathland_offer 'left right half none' ;;
    CHIP) _mathland_offer "none $(echo 93c{46,56,66,76,86}{,x8})" ;;
    KINDS) _mathland_offer 'math cpu bus' ;;
    FORMAT) _mathland_offer 'text json log' ;;
    NAME=VALUE) _mathland_offer "$_mathland_assumptions" ;;
    'on|off') _mathland_offer 'on off' ;;
    pty) _mathland_offer pty ;;
    WHAT) _mathland_offer 'errors ticks' ;;
    FILE | CART | LOG | SCRIPT | ROM) _mathland_offer_files ;;
    esac
}

_mathland_calc() {
    case $COMP_CWORD in
    2) _mathland_offer 'suzy snes sh3' ;;
    3) _mathland_offer "$(awk -v chip="$previous" '$1 == chip && $2 ~ /^[a-z]/ {
           gsub(/\|/, " ", $2); print $2 }' <<<"$help")" ;;
    esac
}

_mathland() {
    local program=${COMP_WORDS[0]/#\~/$HOME} command=${COMP_WORDS[1]} help options value
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} stem=
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        _mathland_offer "--help --version $("$program" --help 2>/dev/null |
            awk '/^Commands:/ { on = 1; next } !NF { on = 0 } on { print $1 }')"
        return
    fi

    # The shell splits words at =, in both --model=lynx1 and --assume qbert=final.
    if [[ $current == = ]]; then
        current=
        stem=$previous= previous=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $previous == = ]] && ((COMP_CWORD > 2)); then
        stem=${COMP_WORDS[COMP_CWORD - 2]}= previous=${COMP_WORDS[COMP_CWORD - 3]}
    fi
    if [[ $stem == -* ]]; then previous=${stem%=} stem=; fi
    current=$stem$current

    help=$("$program" "$command" --help 2>/dev/null) || return 0
    # A line for each spelling of an option: "-o LOG".
    options=$(awk -F '  +' '/^  -/ {
        count = split($2, words, /,? /)
        value = words[count] ~ /^-/ ? "" : words[count--]
        for (i = 1; i <= count; i++) print words[i], value }' <<<"$help")
    value=$(awk -v option="$previous" '$1 == option { print $2 }' <<<"$options")
    if [[ $value ]]; then
        _mathland_value "$value"
        COMPREPLY=("${COMPREPLY[@]#"$stem"}")
    elif [[ $current == -* ]]; then
        _mathland_offer "$(cut -d ' ' -f 1 <<<"$options")"
    elif [[ $command == calc ]]; then
        _mathland_calc
    else
        _mathland_offer_files
    fi
}

complete -F _mathland mathland
