# CMocka programs. What a test runs or loads goes in the prerequisites of test-needs.

PROJECT_FLAGS += -Iverif/runner
RUNNER := $(call objects,$(wildcard verif/runner/*.c)) $(BENCH)
link-tests = $(link) -lcmocka

$(filter %.o,$(RUNNER)) $(call objects,$(wildcard verif/*/test_*.c)): | have-cmocka
.PHONY: have-cmocka test test-needs objects sanitize
have-cmocka:
	$(call need,<cmocka.h>,libcmocka-dev)

UNIT := $(call objects,$(wildcard verif/unit/*.c))
$(BUILD)/unit: $(UNIT) $(RUNNER)
	$(link-tests)

$(BUILD)/sample: $(call objects,verif/runner/sample/sample.c) $(RUNNER)
	$(link-tests)

test-needs: $(BUILD)/unit $(BUILD)/sample $(BUILD)/dimsim

objects: $(CLI_OBJECTS) $(UNIT) $(RUNNER) $(call objects,verif/board/serve.c)

test: test-needs ## Run the tests; ARGS takes GoogleTest's flags
	$(Q)$(BUILD)/unit $(ARGS)

sanitize: ## Run the tests and scenarios under AddressSanitizer and UBSan
	$(Q)$(MAKE) BUILD=$(BUILD)/asan SANITIZE=address,undefined CFLAGS='-O1 -g' test
