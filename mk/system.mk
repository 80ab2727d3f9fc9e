# All that the build does differently on Linux and macOS, and what it tries before it relies on it.

SYSTEM := $(shell uname -s)

# The caller owns the structs, so the number goes up whenever dimmer.h changes a layout.
ABI := 0

# SHARED is libdimmer's file, and SONAME and LINK_NAME the links to it.
ifeq ($(SYSTEM),Darwin)
SHARED := libdimmer.$(VERSION).dylib
SONAME := libdimmer.$(ABI).dylib
LINK_NAME := libdimmer.dylib
SHARED_FLAGS = -Wl,-install_name,@rpath/$(SONAME)
else
SHARED := libdimmer.so.$(VERSION)
SONAME := libdimmer.so.$(ABI)
LINK_NAME := libdimmer.so
SHARED_FLAGS = -Wl,-soname,$(SONAME),--version-script,$(BUILD)/dimmer.map
endif

# flows/linux needs the headers of Linux 5.9. With no compiler yet, `make setup` will bring newer ones.
WITHOUT_EXEC := $(filter Darwin,$(SYSTEM))$(shell $(CC) $(CPPFLAGS) -dM -E -include linux/seccomp.h \
    -xc /dev/null 2>/dev/null | awk '/NOTIF_ADDFD/ {new = 1} END {if (NR && !new) print "old"}')
# For find.
NOT_BUILT := $(if $(WITHOUT_EXEC),-path '*/linux/*' ! -name not_linux.c,-path '*/plugins/*' -o -name not_linux.c)

# $(call links,HEADER,FUNCTION,FLAGS) is `yes` if a program that uses the function can be built so.
links = $(shell out=$$(mktemp) && echo 'void *volatile f = $2; int main(void) { return !f; }' | \
    $(CC) $(CPPFLAGS) $(LDFLAGS) -include $1 -xc - $3 -o "$$out" 2>/dev/null && echo yes; rm -f "$$out")

# iconv() is in glibc, but a library of its own on macOS and under conda. It is tried on first use.
ICONV = $(eval ICONV := $(if $(call links,iconv.h,iconv_open),,-liconv))$(ICONV)

# Zig's compiler brings macOS's headers. Those of zlib and CMocka are the same on every system.
MACOS := $(BUILD)/macos
ZIG = $(VENV)/bin/python -m ziglang
.PHONY: macos-check
macos-check: $(BUILD)/venv/ziglang-0.15.2 | have-cmocka ## Compile all but what needs Linux for macOS; nothing is linked or run
	$(Q)mkdir -p $(MACOS)/include && for header in zlib.h zconf.h cmocka.h; do \
	    echo "#include <$$header>" | $(CC) $(CPPFLAGS) -include stddef.h -M -MG -xc - | tr ' ' '\n' | \
	    grep "/$$header" | xargs -I {} ln -sf {} $(MACOS)/include; done
	$(Q)$(MAKE) BUILD=$(MACOS) SYSTEM=Darwin CC='$(ZIG) cc -target aarch64-macos' CFLAGS=-O0 \
	    CXX='$(ZIG) c++ -target aarch64-macos' CXXFLAGS=-O0 CPPFLAGS='-isystem $(MACOS)/include' WERROR=1 objects
	@echo 'PASS: it compiles for aarch64-macos'

# $(BUILD)/venv/NAME-VERSION stands for that package from PyPI.
VENV := $(BUILD)/venv
$(VENV)/bin/pip:
	$(call need,python:ensurepip,python3-venv)
	$(call step,VENV) python3 -m venv $(VENV)
$(VENV)/%: | $(VENV)/bin/pip
	$(call step,PIP) $(VENV)/bin/pip install --quiet $(subst -,==,$*) && touch $@
