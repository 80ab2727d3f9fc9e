# What `dimsim exec` loads. Unless umockdev links, its plug-in is left out, and exec names the package.

PKG_CONFIG ?= pkg-config
UMOCKDEV_LIBS := $(shell $(PKG_CONFIG) --libs umockdev-1.0 2>/dev/null)
UMOCKDEV_FLAGS = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags umockdev-1.0))
HAVE_UMOCKDEV := $(and $(UMOCKDEV_LIBS), \
    $(call links,umockdev.h,umockdev_testbed_new,$(UMOCKDEV_FLAGS) $(UMOCKDEV_LIBS)))
PLUGINS := $(if $(HAVE_UMOCKDEV),$(BUILD)/exec-preload.so $(BUILD)/exec-testbed.so)

# A plug-in that is new to the list is made only for a goal that names it.
$(BUILD)/dimsim: | $(PLUGINS)
all test-needs install: $(PLUGINS)

$(BUILD)/exec-%.so: $(BUILD)/obj/bench/flows/linux/plugins/%.o
	$(call step,LINK) $(CC) -shared $(CFLAGS) $(SANITIZERS) $(LDFLAGS) $< $(PLUGIN_LIBS) -o $@

$(BUILD)/obj/bench/flows/linux/plugins/testbed.o: private OBJECT_FLAGS = -fPIC $(UMOCKDEV_FLAGS)
$(BUILD)/exec-testbed.so: private PLUGIN_LIBS = $(UMOCKDEV_LIBS)
$(BUILD)/tidy/bench/flows/linux/plugins/testbed.c.ok: TIDY_FLAGS += $(UMOCKDEV_FLAGS)
$(BUILD)/tidy/bench/flows/linux/plugins/testbed.c.ok: | have-umockdev

# It is loaded into other people's programs, which have no sanitizer's run-time.
$(BUILD)/obj/bench/flows/linux/plugins/preload.o: private OBJECT_FLAGS = -fPIC
$(BUILD)/obj/bench/flows/linux/plugins/preload.o $(BUILD)/exec-preload.so: private SANITIZERS =
$(BUILD)/exec-preload.so: private PLUGIN_LIBS = -ldl

.PHONY: have-umockdev
have-umockdev:
	$(call need,$(PKG_CONFIG),pkgconf)
	$(call need,pkg:umockdev-1.0,libumockdev-dev)

$(BUILD)/i2c-client: $(call objects,verif/linux/client.c)
	$(link)

test-needs: $(if $(HAVE_UMOCKDEV),$(BUILD)/i2c-client)
