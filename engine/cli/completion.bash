# Bash completion for sumforge. Options and algorithms are taken from the program itself.
_sumforge() {
  local word=${COMP_WORDS[COMP_CWORD]} choices=
  if ((COMP_CWORD == 1)) || [[ ${COMP_WORDS[1]} == help ]]; then
    choices="list count sample rank verify match plan bench info help --help --version"
  else
    case ${COMP_WORDS[COMP_CWORD - 1]} in
      --algorithm) choices=$("$1" info | sed -n 's/^algorithms *//p') ;;
      --format | --show | --by)
        choices=$("$1" "${COMP_WORDS[1]}" --help |
          sed -n "s/^  ${COMP_WORDS[COMP_CWORD - 1]} [A-Z]* *//p" | sed 's/ (the default)//; s/, \| or / /g')
        ;;
      *)
        [[ $word == -* ]] &&
          choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -o '^  -[^ ]*' | tr , ' ')
        ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _sumforge sumforge
