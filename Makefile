# The one entry point: see `make help`. Each file in mk/ adds one job.

VERSION := 0.1.0
CHIPS := pca9531 pca9532 cat9532 pca9632
CLK_HZ ?= 12000000
BUILD ?= build

ifeq ($(filter undefine,$(.FEATURES)),)
$(error GNU Make $(MAKE_VERSION) is too old: dimsim needs 3.82 or later, which Homebrew calls gmake)
endif

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-builtin-rules --no-print-directory

# setup and clean change what every other goal finds, so with them goals are made one at a time.
ifneq ($(and $(filter setup clean,$(MAKECMDGOALS)),$(word 2,$(MAKECMDGOALS))),)

.PHONY: $(MAKECMDGOALS) in-turn
$(MAKECMDGOALS): in-turn ; @:
in-turn:
	@$(foreach goal,$(MAKECMDGOALS),$(MAKE) $(goal) \
	    $(if $(filter setup,$(goal)),FOR='$(filter-out setup clean,$(MAKECMDGOALS))') &&) :

else

# Recipes start with $(Q) or $(call step,WHAT), and V=1 shows them in full.
Q := $(if $(V),,@)
step = $(if $(V),,@printf '  %-9s %s\n' '$1' '$@' >&2;) mkdir -p $(@D) &&

# $(call need,PROBE,PACKAGE) is a recipe line. mk/packages.txt has both.
packages = CC='$(CC)' CXX='$(CXX)' CPPFLAGS='$(CPPFLAGS)' mk/packages.sh
need = @$(packages) need '$1' $2

# These define what the others use.
FIRST := mk/system.mk mk/compile.mk mk/device.mk mk/test.mk
include $(FIRST) $(filter-out $(FIRST),$(sort $(wildcard mk/*.mk)))

.PHONY: all setup clean help
all: $(BUILD)/dimsim $(BUILD)/libdimmer.a ## Build dimsim and libdimmer

setup: ## Install what the goals beside it need, or all; with no root or no apt, say what to type
	@$(packages) setup $(FOR)

clean: ## Remove everything that was built
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile mk/*.mk | expand -t 14
	@printf '\nCLK_HZ=N builds for another clock, V=1 shows commands, WERROR=1 stops at a warning.\n'

endif
