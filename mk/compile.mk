# The model, the bench and the program.

PACKAGES += make gcc g++ libc6-dev zlib1g-dev

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion $(if $(WERROR),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all)
# What every C file needs, for clang-tidy as for the compiler.
PROJECT_FLAGS := -D_GNU_SOURCE -DCLK_HZ=$(CLK_HZ) -Icmodel -Ibench
LIBS := -lz -lm -ldl -pthread

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$1)
MODEL_OBJECTS := $(call objects,$(wildcard cmodel/*.c))
CLI_OBJECTS := $(call objects,$(wildcard bench/cli/*.c))
BENCH_OBJECTS := $(call objects,$(sort $(shell find bench -name cli -prune -o -name plugins -prune -o \
    -name '*.c' -print)))

COMMANDS := $(filter-out main,$(sort $(basename $(notdir $(CLI_OBJECTS)))))
MAIN_FLAGS := -DVERSION='"$(VERSION)"' -DCOMMANDS='$(foreach name,$(COMMANDS),COMMAND($(name)))'

# $(call remember,TEXT) rewrites its target only when TEXT changes, so that what depends on a
# setting is rebuilt when it should be, and no more.
remember = @mkdir -p $(@D); echo '$(subst ',,$1)' | cmp -s - $@ || echo '$(subst ',,$1)' >$@
.PHONY: FORCE
SETTINGS := $(BUILD)/settings
$(SETTINGS): FORCE
	$(call need,$(firstword $(CC)),gcc)
	$(call need-header,zlib.h,zlib1g-dev)
	$(call remember,$(CLK_HZ) $(CPPFLAGS) $(CFLAGS) $(CXXFLAGS) $(SANITIZERS) $(WARNINGS))

$(BUILD)/commands: FORCE
	$(call remember,$(MAIN_FLAGS))
$(BUILD)/obj/bench/cli/main.o: $(BUILD)/commands
$(BUILD)/obj/bench/cli/main.o: private OBJECT_FLAGS = $(MAIN_FLAGS)

$(BUILD)/obj/%.o: %.c $(SETTINGS)
	$(call step,CC) $(CC) -std=c11 $(PROJECT_FLAGS) $(CPPFLAGS) $(WARNINGS) -Wshadow $(CFLAGS) \
	    $(SANITIZERS) $(OBJECT_FLAGS) -MMD -MP -c $< -o $@

archive = $(call step,AR) rm -f $@ && $(AR) rcs $@ $^
link = $(call step,LINK) $(CXX) $(CFLAGS) $(SANITIZERS) $(LDFLAGS) $(filter %.o %.a,$^) $(LIBS) -o $@

$(BUILD)/libdimmer.a: $(MODEL_OBJECTS)
	$(archive)

# Other files add to this one's prerequisites.
$(BUILD)/libbench.a: $(BENCH_OBJECTS)
	$(archive)

BENCH := $(BUILD)/libbench.a $(BUILD)/libdimmer.a

$(BUILD)/dimsim: $(CLI_OBJECTS) $(BENCH)
	$(link)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
