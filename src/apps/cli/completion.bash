# shellcheck shell=bash
# Completion for mathland. Commands, options and their values come from the program's own tables.

_mathland_offer() { mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -W "$1" -- "$current"); }

_mathland_offer_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- "$current")
}

_mathland_ask() { "$program" "$@" 2>/dev/null | tr -d '\r'; }

_mathland_calc() {
    case $COMP_CWORD in
    2) _mathland_offer 'suzy snes sh3' ;;
    3) _mathland_offer "$(_mathland_ask calc --help | awk -v chip="$previous" '$1 == chip && $2 ~ /^[a-z]/ {
           gsub(/\|/, " ", $2); print $2 }')" ;;
    esac
}

_mathland() {
    local program=${COMP_WORDS[0]/#\~/$HOME} command=${COMP_WORDS[1]} value
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} stem=
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
        _mathland_offer "--help --version $(_mathland_ask --complete)"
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

    mapfile -t value < <(_mathland_ask --complete "$command" "$previous")
    if [[ ${value[0]-} == file ]]; then
        _mathland_offer_files
    elif [[ ${value[0]-} ]]; then
        _mathland_offer "${value[*]:1}"
        COMPREPLY=("${COMPREPLY[@]#"$stem"}")
    elif [[ $current == -* ]]; then
        _mathland_offer "$(_mathland_ask --complete "$command")"
    elif [[ $command == calc ]]; then
        _mathland_calc
    else
        _mathland_offer_files
    fi
}

complete -F _mathland mathland
