#!/bin/sh
# Starts a site's Mosquitto with the users in HWAP_BROKER_USERS: name:password pairs, with spaces between.
set -euf
umask 077

passwords=/mosquitto/data/passwords
for user in $HWAP_BROKER_USERS; do
  case $user in
    ?*:?*) printf '%s\n' "$user" ;;
    *) echo 'Each broker user is name:password, with no space in either. Check .env.' >&2 && exit 2 ;;
  esac
done >"$passwords"
mosquitto_passwd -U "$passwords"

exec mosquitto -c /mosquitto/config/site.conf
