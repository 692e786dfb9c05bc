#!/bin/sh
# Install what pip cannot: Pango for "pdf"; git and Chromium for "tests".
# Where that needs rights that we lack, say what to run and carry on.
missing=
for need in "$@"; do
  case $need in
    pdf) .venv/bin/python -c 'import weasyprint' >/dev/null 2>&1 || missing="$missing libpango-1.0-0 libpangoft2-1.0-0" ;;
    tests)
      command -v git >/dev/null || missing="$missing git"
      command -v chromium >/dev/null || command -v google-chrome >/dev/null || missing="$missing chromium" ;;
  esac
done
[ -n "$missing" ] || exit 0
if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
  # shellcheck disable=SC2086
  apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null && exit 0
fi
echo "System packages are missing. Debian, Ubuntu: sudo apt-get install$missing" >&2
echo "Other systems: see docs/installation.md" >&2
