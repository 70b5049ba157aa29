# shellcheck shell=bash
# request COMMAND [MEMBERS]: prints a request as an editor would send it.
number=0
request() {
    local body="{\"seq\":$((++number)),\"type\":\"request\",\"command\":\"$1\",\"arguments\":{${2-}}}"
    printf 'Content-Length: %d\r\n\r\n%s' ${#body} "$body"
}
