import re
import tomllib

import pytest

from tests.deploy.tools import DEPLOY, OVERLAYS, ROOT, load, plain_variables, rendered, resources, run, server_pod

every_overlay = pytest.mark.parametrize("overlay", OVERLAYS)


def pods(overlay):
    return [each["spec"]["template"] for each in resources(overlay, "Deployment", "StatefulSet")]


def only_match(candidates, labels):
    (match,) = [each for each in candidates if labels.items() <= each["metadata"].get("labels", {}).items()]
    return match


def ports_of(pod):
    return {port["name"]: port["containerPort"] for each in pod["spec"]["containers"] for port in each["ports"]}


def test_every_overlay_passes_strict_validation(tmp_path):
    distinct = {document for overlay in OVERLAYS for document in rendered(overlay).split("---\n")}
    (tmp_path / "all.yaml").write_text("---\n".join(sorted(distinct)))
    report = run("kubernetes-validate", "--strict", "--kubernetes-version", "1.30", tmp_path / "all.yaml")
    # It has no schema for the three kinds that operators add.
    assert report.count("passed for resource") == len(distinct) - 3, report


def test_every_component_is_rendered_by_an_overlay():
    paths = [path for overlay in OVERLAYS for path in load(f"{overlay}/kustomization.yaml").get("components", [])]
    used = {path.rpartition("/")[2] for path in paths}
    assert used == {folder.name for folder in (DEPLOY / "components").iterdir()}


def test_the_compose_file_follows_its_specification_and_mounts_files_that_exist():
    run("check-jsonschema", "--builtin-schema", "vendor.compose-spec", DEPLOY / "compose.yaml")
    for service in load("compose.yaml")["services"].values():
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))
        assert all((DEPLOY / each.split(":")[0]).exists() for each in service.get("volumes", []) if each[0] == ".")


@every_overlay
def test_each_service_selects_one_workload_and_its_named_ports(overlay):
    for service in resources(overlay, "Service"):
        ports = ports_of(only_match(pods(overlay), service["spec"]["selector"]))
        # A headless Service maps no ports, so the numbers must agree too.
        assert {port["targetPort"]: port["port"] for port in service["spec"]["ports"]} == ports


@every_overlay
def test_workloads_budgets_and_spreading_select_the_right_pods(overlay):
    for workload in resources(overlay, "Deployment", "StatefulSet"):
        assert only_match(pods(overlay), workload["spec"]["selector"]["matchLabels"]) == workload["spec"]["template"]
    pod, _ = server_pod(overlay)
    (budget,) = resources(overlay, "PodDisruptionBudget")
    for selector in [budget["spec"]["selector"], *(each["labelSelector"] for each in pod["topologySpreadConstraints"])]:
        assert only_match(pods(overlay), selector["matchLabels"])["spec"] == pod


@every_overlay
def test_each_workload_has_a_network_policy_that_opens_exactly_its_ports(overlay):
    policies = [policy["spec"] for policy in resources(overlay, "NetworkPolicy")]
    assert len(policies) == len(pods(overlay))
    for policy in policies:
        pod = only_match(pods(overlay), policy["podSelector"]["matchLabels"])
        assert {port["port"] for rule in policy["ingress"] for port in rule["ports"]} == set(ports_of(pod))


@every_overlay
def test_one_autoscaler_owns_the_replica_count(overlay):
    (deployment,) = resources(overlay, "Deployment")
    (scaler,) = resources(overlay, "HorizontalPodAutoscaler", "ScaledObject")
    assert scaler["spec"]["scaleTargetRef"]["name"] == deployment["metadata"]["name"]
    assert "replicas" not in deployment["spec"]


@every_overlay
def test_pods_are_restricted_and_no_secret_is_committed(overlay):
    assert not resources(overlay, "Secret")
    for pod in (each["spec"] for each in pods(overlay)):
        assert pod["securityContext"]["runAsNonRoot"]
        assert pod["securityContext"]["seccompProfile"] == {"type": "RuntimeDefault"}
        for container in pod["containers"]:
            assert container["securityContext"] == {
                "allowPrivilegeEscalation": False,
                "readOnlyRootFilesystem": True,
                "capabilities": {"drop": ["ALL"]},
            }
            assert not [name for name in plain_variables(container) if "PASSWORD" in name]


@every_overlay
def test_cpus_fit_the_workers_and_the_grace_period_fits_the_drain(overlay):
    pod, container = server_pod(overlay)
    variables = plain_variables(container)
    threads = int(variables["TAKTLINE_WORKERS"]) * int(variables["TAKTLINE_THREADS"])
    assert int(container["resources"]["requests"]["cpu"]) == threads
    _, pause = container["lifecycle"]["preStop"]["exec"]["command"]
    assert pod["terminationGracePeriodSeconds"] >= int(pause) + int(variables["TAKTLINE_DRAIN_SECONDS"]) + 5


@every_overlay
def test_the_pod_names_this_release_and_the_user_of_the_image(overlay):
    pod, container = server_pod(overlay)
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert container["image"] == load("compose.yaml")["services"]["taktline"]["image"] == f"taktline:{version}"
    user = "{runAsUser}:{runAsGroup}".format(**pod["securityContext"])
    assert re.findall(r"^USER (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == [user]


def test_the_service_monitor_scrapes_each_pod_once_under_the_job_that_the_alerts_expect():
    (monitor,) = (each["spec"] for each in resources("overlays/monitored", "ServiceMonitor"))
    service = only_match(resources("overlays/monitored", "Service"), monitor["selector"]["matchLabels"])
    assert [each["port"] for each in monitor["endpoints"]] == ["http"]
    assert "http" in [port["name"] for port in service["spec"]["ports"]]
    job = service["metadata"]["labels"][monitor["jobLabel"]]
    assert job == load("prometheus/prometheus.yaml")["scrape_configs"][0]["job_name"]


def test_keda_wants_a_replica_for_as_many_jobs_as_it_has_workers():
    (scaler,) = resources("overlays/monitored", "ScaledObject")
    trigger = scaler["spec"]["triggers"][0]["metadata"]
    assert trigger["threshold"] == plain_variables(server_pod("overlays/monitored")[1])["TAKTLINE_WORKERS"]
    assert f'namespace="{scaler["metadata"]["namespace"]}"' in trigger["query"]
