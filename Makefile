# `make run` and `make test` need nothing but Rust: they install the system packages that are missing.

PREFIX ?= $(HOME)/.local
CARGO ?= cargo
TARGET := $(or $(CARGO_TARGET_DIR),target)
PROGRAM := $(TARGET)/release/vantage
SHARE := $(DESTDIR)$(PREFIX)/share

.PHONY: build run test references lint bench docs install uninstall

build:
	@sh tools/packages.sh build run
	$(CARGO) build --release --locked

run: build
	@if [ "$$(uname)" != Linux ] || [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then \
		"$(PROGRAM)" $${FILE:+"$$FILE"}; \
	else \
		"$(PROGRAM)" render "$${FILE:-vantage:/hall.x3dv}" -o "$(TARGET)/picture.png" && \
		echo "There is no display, so the world was drawn to $(abspath $(TARGET))/picture.png"; \
	fi

# The tests' servers are on this machine, whatever proxy it has.
test:
	@sh tools/packages.sh build run test
	no_proxy='*' $(CARGO) test --locked

# Rewrites the pictures in tests/images that are missing or no longer match.
references:
	@sh tools/packages.sh build run
	VANTAGE_REWRITE_REFERENCES=1 $(CARGO) test --locked --test main -- images::

lint:
	$(CARGO) fmt --check
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) check --locked --no-default-features
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --no-deps --document-private-items
	@# With the same versions and target folder, the fuzz targets reuse the dependencies checked above.
	cp Cargo.lock fuzz/Cargo.lock
	$(CARGO) check --manifest-path fuzz/Cargo.toml --target-dir "$(TARGET)" --no-default-features

bench:
	@sh tools/packages.sh build run
	$(CARGO) bench --locked --bench speed -- $(PARTS)

docs:
	$(CARGO) run --quiet -- nodes --markdown > $(TARGET)/support.md && mv $(TARGET)/support.md docs/support.md

install: build
	mkdir -p "$(DESTDIR)$(PREFIX)/bin" "$(SHARE)/applications" "$(SHARE)/icons/hicolor/scalable/apps" \
		"$(SHARE)/mime/packages" "$(SHARE)/thumbnailers"
	install -m 755 "$(PROGRAM)" "$(DESTDIR)$(PREFIX)/bin/vantage"
	install -m 644 assets/desktop/vantage.svg "$(SHARE)/icons/hicolor/scalable/apps/"
	install -m 644 assets/desktop/vantage.xml "$(SHARE)/mime/packages/"
	sed 's|@BIN@|$(abspath $(PREFIX))/bin/vantage|' assets/desktop/vantage.desktop > "$(SHARE)/applications/vantage.desktop"
	sed 's|@BIN@|$(abspath $(PREFIX))/bin/vantage|' assets/desktop/vantage.thumbnailer > "$(SHARE)/thumbnailers/vantage.thumbnailer"
	@[ -n "$(DESTDIR)" ] || { update-mime-database "$(SHARE)/mime"; update-desktop-database "$(SHARE)/applications"; } 2>/dev/null || true

uninstall:
	rm -f "$(DESTDIR)$(PREFIX)/bin/vantage" "$(SHARE)/icons/hicolor/scalable/apps/vantage.svg" \
		"$(SHARE)/mime/packages/vantage.xml" "$(SHARE)/applications/vantage.desktop" "$(SHARE)/thumbnailers/vantage.thumbnailer"
