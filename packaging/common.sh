# Shared by the packaging scripts, which source it from the top of the checkout.

export PATH="$PATH:$HOME/.cargo/bin:/usr/sbin"
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
version=$(sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q}' Cargo.toml)
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
export SOURCE_DATE_EPOCH

deb_path() { echo "$target/package/lcdtty_${version}_$(dpkg --print-architecture).deb"; }

# Installs whichever of these Debian packages are missing.
need() {
    local package missing=() as_root=()
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}
