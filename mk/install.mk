# Installing, the tarball, and FuseSoC. docs/install.md has the layout.

PREFIX ?= /usr/local
RELEASE := dimsim-$(VERSION)

# These keep the tree's layout under share/dimsim, where data_path() looks.
DATA = $(sort README.md dimsim.core verif/plan.txt $(RTL) $(CONFORM_DATA) $(wildcard \
    rtl/board/*.v constraints/* verif/scenarios/*.i2c docs/*.md docs/*.svg docs/*.png examples/*/*))
INSTALLED = bin/dimsim include/dimmer.h share/man/man1/dimsim.1 $(DATA:%=share/dimsim/%) \
    $(addprefix lib/,libdimmer.a $(LINK_NAME) $(SONAME) $(SHARED) pkgconfig/dimmer.pc \
        dimsim/exec-preload.so)

# As one word for the shell, whatever is in it.
quote = '$(subst ','\'',$1)'
TO = $(call quote,$(DESTDIR)$(PREFIX))

all: $(BUILD)/$(SHARED) $(BUILD)/dimsim.1

# Only what dimmer.h declares is exported.
$(BUILD)/dimmer.map: cmodel/dimmer.h
	$(call step,GEN) { echo '{ global:'; sed -n 's/^[a-z].*[ *]\(dimmer_[a-z_]*\)(.*/\1;/p' $<; \
	    echo 'local: *; };'; } >$@

$(BUILD)/$(SHARED): $(wildcard cmodel/*.[ch]) $(BUILD)/dimmer.map $(SETTINGS)
	$(call step,LINK) $(CC) -std=c11 -shared -fPIC $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) \
	    $(SHARED_FLAGS) $(filter %.c,$^) -o $@

$(BUILD)/dimsim.1: docs/dimsim.1.in mk/man.sh $(BUILD)/dimsim
	$(call step,GEN) mk/man.sh $(BUILD)/dimsim $(VERSION) $(COMMANDS) <$< >$@

.PHONY: install uninstall have-prefix dist install-check fusesoc-check
have-prefix:
	@case $(call quote,$(PREFIX))/ in /*) ;; *) echo 'PREFIX must be an absolute path' >&2; exit 2; esac

install: have-prefix all ## Install under PREFIX (/usr/local), staged in DESTDIR
	$(Q)for file in $(INSTALLED); do (umask 022 && mkdir -p $(TO)/$$(dirname $$file)) || exit; done
	$(Q)install $(BUILD)/dimsim $(TO)/bin
	$(Q)install -m 644 cmodel/dimmer.h $(TO)/include
	$(Q)install -m 644 $(BUILD)/libdimmer.a $(BUILD)/$(SHARED) $(TO)/lib
	$(Q)ln -sf $(SHARED) $(TO)/lib/$(SONAME)
	$(Q)ln -sf $(SONAME) $(TO)/lib/$(LINK_NAME)
	$(Q)$(foreach plugin,$(PLUGINS),install -m 644 $(plugin) $(TO)/lib/dimsim &&) :
	$(Q)install -m 644 $(BUILD)/dimsim.1 $(TO)/share/man/man1
	$(Q)for file in $(DATA); do install -m 644 $$file $(TO)/share/dimsim/$$file || exit; done
	$(Q){ printf 'prefix=%s\n' $(call quote,$(PREFIX)) | sed 's/[ #"\\'\'']/\\&/g'; \
	    sed 's/@VERSION@/$(VERSION)/' mk/dimmer.pc.in; } >$(TO)/lib/pkgconfig/dimmer.pc
	$(Q)chmod 644 $(TO)/lib/pkgconfig/dimmer.pc

uninstall: have-prefix ## Remove what install put there
	$(Q)for file in $(INSTALLED); do rm -f $(TO)/$$file || exit; done
	$(Q)for folder in $(TO)/lib/dimsim $(TO)/share/dimsim; do \
	    test ! -d "$$folder" || find "$$folder" -type d -empty -delete; done

# An unpacked tarball has no git to ask.
list-sources = $(if $(wildcard .git),git ls-files -z,find . -path ./build -prune -o -path './$(BUILD)' \
    -prune -o -type f -printf '%P\0')

dist: ## Make build/dimsim-VERSION.tar.gz
	$(Q)mkdir -p $(BUILD) && $(list-sources) >$(BUILD)/sources
	$(Q)tar --null -T $(BUILD)/sources --owner=0 --group=0 --numeric-owner --mode=go=rX \
	    --transform 's,^,$(RELEASE)/,' -czf $(BUILD)/dist.part
	$(Q)mv $(BUILD)/dist.part $(BUILD)/$(RELEASE).tar.gz && echo $(BUILD)/$(RELEASE).tar.gz

PKG_CONFIG ?= pkg-config
FROM ?= clone tarball
install-check: dist ## Install from a clone and from the tarball (FROM), and use the result
	$(call need,$(PKG_CONFIG),pkgconf)
	$(Q)+verif/install/install.sh $(BUILD)/$(RELEASE).tar.gz $(FROM)

fusesoc-check: $(VENV)/edalize-0.6.8 $(VENV)/fusesoc-2.4.7 ## Run the core's targets with FuseSoC, from PyPI
	$(call need,iverilog,iverilog)
	$(call need,yosys,yosys)
	$(call need,nextpnr-ice40,nextpnr-ice40)
	$(call need,icepack,fpga-icestorm)
	$(Q)verif/install/fusesoc.sh $(abspath $(VENV))/bin/fusesoc
$(VENV)/fusesoc-2.4.7: | $(VENV)/edalize-0.6.8

test-needs: all
