PREFIX ?= /usr/local
BENCHTIME ?= 1s

ID := org.optidim.Optidim
ROOT := $(DESTDIR)$(PREFIX)
# Under /usr, Debian's zsh reads vendor-completions instead.
ZSH_FUNCTIONS ?= $(if $(and $(filter /usr,$(PREFIX)),$(wildcard /etc/debian_version)),vendor-completions,site-functions)
SOURCES := go.mod go.sum $(wildcard *.go) $(shell find app assets dimensioning models widgets 2>/dev/null)

# Tells the desktop about the type of a study, unless the files are staged for a package.
REGISTER := $(if $(DESTDIR),,-update-mime-database "$(ROOT)/share/mime" 2>/dev/null; update-desktop-database "$(ROOT)/share/applications" 2>/dev/null; true)

.PHONY: build run test test-window bench lint build-headless install uninstall package package-deb package-windows notices clean

build: bin/optidim

bin/optidim: $(SOURCES)
	@.ci/setup build
	CGO_ENABLED=1 go build -o $@ .
	@touch $@

# make run STUDY=file.toml opens a study.
run: bin/optidim
	bin/optidim $(if $(STUDY),"$(STUDY)")

test:
	@.ci/setup build window
	CGO_ENABLED=1 go test ./...

# Drives the real window on a virtual display.
test-window:
	@.ci/setup build window
	CGO_ENABLED=1 go test -count=1 -tags window ./app/windowtest

# One package at a time, so that no benchmark shares the cores.
bench:
	@.ci/setup build window
	CGO_ENABLED=1 go test -p 1 -tags window -run '^$$' -bench '^BenchmarkTarget' -benchmem -benchtime $(BENCHTIME) -timeout 30m ./...

# make bench-peers UPDATE=docs/peers.md also replaces the table on that page.
.PHONY: bench-peers
bench-peers:
	@docs/peers/scripts/install.sh
	CGO_ENABLED=0 go run ./docs/peers $(if $(UPDATE),-update "$(UPDATE)")

lint:
	@.ci/setup build
	CGO_ENABLED=1 .ci/tool golangci-lint run --build-tags window ./...

# The commands alone, for servers: no C compiler, no system libraries.
build-headless:
	@.ci/setup
	CGO_ENABLED=0 go build -o bin/headless/optidim .

install: bin/optidim
	install -Dm755 bin/optidim "$(ROOT)/bin/optidim"
	install -Dm644 assets/$(ID).desktop "$(ROOT)/share/applications/$(ID).desktop"
	install -Dm644 assets/icon.png "$(ROOT)/share/icons/hicolor/512x512/apps/$(ID).png"
	install -Dm644 assets/icon.svg "$(ROOT)/share/icons/hicolor/scalable/apps/$(ID).svg"
	install -Dm644 assets/$(ID).xml "$(ROOT)/share/mime/packages/$(ID).xml"
	install -Dm644 app/internal/notices/NOTICES.txt "$(ROOT)/share/doc/optidim/NOTICES.txt"
	install -d "$(ROOT)/share/bash-completion/completions" "$(ROOT)/share/zsh/$(ZSH_FUNCTIONS)" "$(ROOT)/share/fish/vendor_completions.d"
	bin/optidim completion bash >"$(ROOT)/share/bash-completion/completions/optidim"
	bin/optidim completion zsh >"$(ROOT)/share/zsh/$(ZSH_FUNCTIONS)/_optidim"
	bin/optidim completion fish >"$(ROOT)/share/fish/vendor_completions.d/optidim.fish"
	$(REGISTER)

uninstall:
	rm -f "$(ROOT)/bin/optidim" \
		"$(ROOT)/share/applications/$(ID).desktop" \
		"$(ROOT)/share/icons/hicolor/512x512/apps/$(ID).png" \
		"$(ROOT)/share/icons/hicolor/scalable/apps/$(ID).svg" \
		"$(ROOT)/share/mime/packages/$(ID).xml" \
		"$(ROOT)/share/doc/optidim/NOTICES.txt" \
		"$(ROOT)/share/bash-completion/completions/optidim" \
		"$(ROOT)/share/zsh/$(ZSH_FUNCTIONS)/_optidim" \
		"$(ROOT)/share/fish/vendor_completions.d/optidim.fish"
	-rmdir "$(ROOT)/share/doc/optidim"
	$(REGISTER)

# Writes the notices of the linked libraries anew, after a change to go.mod.
notices:
	go test ./app/internal/notices -args -update

package-deb: bin/optidim
	@.ci/setup deb
	.ci/package deb

package:
	@.ci/setup build archive
	.ci/package linux

package-windows:
	@.ci/setup windows
	.ci/package windows

clean:
	rm -rf bin dist
