# Needs Python 3.11 to 3.14. Everything is installed into .venv, which is reused if it exists.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
PROTOS := $(wildcard protos/taktline/v1/*.proto)
PAGE := service/taktline_service/server/web/static
DESCRIPTION := service/taktline_service/server/web/openapi.json
SCRIPTS := "$(PAGE)/**/*.{js,ts}" "!$(PAGE)/vendor/**" "tests/page/*.js"
RELEASED_PROTOS := tests/compatibility/released_protos.binpb
QUICK_TESTS ?= problem checker engines search solver exact evaluation launch_order

.PHONY: help install demo test test-system quick stress lint lint-page format protos protos-current released-protos blocking alerts pins

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1: /p' Makefile

install: $(VENV)/.installed ## Install the command as .venv/bin/taktline

demo: $(VENV)/.installed ## Balance the chassis line through a real server
	@$(BIN)/python examples/demo.py

# One process more than two cores, since many tests wait for a server.
test: $(VENV)/.installed-dev ## Run the tests that need no browser, no PostgreSQL and no server of their own
	$(BIN)/python -m pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder -m "not system"

test-system: $(VENV)/.installed-dev ## Run the other tests
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder -m system

quick: $(VENV)/.installed-dev ## Run the tests of the solver's core, which need no server, the last failures first
	$(BIN)/python -m pytest --numprocesses 2 --exitfirst --failed-first $(addprefix tests/,$(QUICK_TESTS))

stress: $(VENV)/.installed-dev ## Run the seeded tests with many seeds, and the stress benchmark
	MANY_SEEDS=1 $(BIN)/python -m pytest --numprocesses 2 $$(grep -rl --include='test_*.py' support.seeds tests)
	$(BIN)/python -m benchmarks.stress

lint: protos-current lint-page ## Check the API, the style, the types, the imports and the Dockerfile
	$(BIN)/python client/generate_blocking.py --check
	$(BIN)/buf lint
	$(BIN)/buf breaking --against $(RELEASED_PROTOS)
	$(BIN)/python -m openapi_spec_validator $(DESCRIPTION)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/hadolint Dockerfile

lint-page: $(VENV)/.installed-dev node_modules/.installed ## Check the page's style and types, and its copy of lit-html
	@rm -rf build/page-types && mkdir -p build/page-types
	@$(BIN)/python -m grpc_tools.protoc -Iprotos --plugin=node_modules/.bin/protoc-gen-es \
		--es_out=build/page-types --es_opt=target=dts,json_types=true $(PROTOS)
	node_modules/.bin/biome ci --error-on-warnings
	node_modules/.bin/prettier --check --log-level warn $(SCRIPTS)
	node_modules/.bin/tsc
	@cd $(PAGE)/vendor/lit-html && find . -type f | xargs -I{} cmp {} "$(CURDIR)/node_modules/lit-html/{}"

format: $(VENV)/.installed-dev node_modules/.installed ## Format the code
	$(BIN)/ruff check --fix-only
	$(BIN)/ruff format
	node_modules/.bin/biome check --write
	node_modules/.bin/prettier --write --log-level warn $(SCRIPTS)

# Generates into the folder $(1). Only files that define a service get gRPC code.
define generate
$(BIN)/python -m grpc_tools.protoc -Iprotos --python_out=$(1) --pyi_out=$(1) $(PROTOS)
$(BIN)/python -m grpc_tools.protoc -Iprotos --plugin=$(BIN)/protoc-gen-mypy_grpc \
	--grpc_python_out=$(1) --mypy_grpc_out=quiet:$(1) $(shell grep -l '^service ' $(PROTOS))
endef

# Writes the OpenAPI description to $(1). It takes the comments from protoc, and the rest from the generated code.
define describe
mkdir -p build
$(BIN)/python -m grpc_tools.protoc -Iprotos --include_source_info -obuild/protos.binpb $(wildcard protos/*/*/*.proto)
$(BIN)/python -m openapi build/protos.binpb $(1)
endef

protos: $(VENV)/.installed-dev ## Generate client/taktline/v1 and the OpenAPI description from protos/
	$(call generate,client)
	$(call describe,$(DESCRIPTION))

protos-current: $(VENV)/.installed-dev
	@rm -rf build/protos && mkdir -p build/protos
	@$(call generate,build/protos)
	@diff -rq -x __init__.py -x __pycache__ build/protos/taktline/v1 client/taktline/v1 \
		|| { echo "The generated code is out of date: run 'make protos'."; exit 1; }
	@$(call describe,build/openapi.json)
	@cmp -s build/openapi.json $(DESCRIPTION) \
		|| { echo "The OpenAPI description is out of date: run 'make protos'."; exit 1; }

released-protos: $(VENV)/.installed-dev ## At a release: record the API that later changes must keep
	$(BIN)/buf build --exclude-source-info --output $(RELEASED_PROTOS)

blocking: $(VENV)/.installed-dev ## Generate the SDK's blocking client from the asyncio one
	$(BIN)/python client/generate_blocking.py

alerts: ## Wrap deploy/prometheus/alerts.yaml for the Prometheus Operator
	{ echo "# Written by 'make alerts' from deploy/prometheus/alerts.yaml."; \
		printf 'apiVersion: monitoring.coreos.com/v1\nkind: PrometheusRule\nmetadata:\n  name: taktline\nspec:\n'; \
		sed 's/^/  /' deploy/prometheus/alerts.yaml; } > deploy/components/alerts/rules.yaml

pins: $(VENV)/.installed-dev ## Pin the versions now in .venv
	{ echo "# The tested versions, written by 'make pins'."; \
		$(BIN)/python -m pip list --format=freeze --exclude-editable --exclude pip --exclude setuptools; } > constraints.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))' \
		|| { echo "Python 3.11 to 3.14 is needed. Name one: make PYTHON=python3.12 $(MAKECMDGOALS)"; exit 1; }
	$(PYTHON) -m venv --without-pip $(VENV)

# Debian ships Python without ensurepip, and uv makes environments without pip.
$(BIN)/pip: | $(BIN)/python
	@$(BIN)/python -m ensurepip --default-pip > /dev/null \
		|| { echo "This Python cannot set up pip. On Debian or Ubuntu, install python3-venv."; exit 1; }

node_modules/.installed: package.json
	@echo "Installing the tools that check the page into node_modules"
	@npm install --silent --no-package-lock --no-audit --no-fund --ignore-scripts
	@touch $@

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Taktline into $(VENV)"
	@$(INSTALL) --editable .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing Taktline and its development tools into $(VENV)"
	@$(INSTALL) --editable '.[dev]'
	@touch $@ $(VENV)/.installed
