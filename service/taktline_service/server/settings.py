"""Every setting of the server. Each field here is a flag of `taktline serve` and a TAKTLINE_* variable."""

import ipaddress
import re
from pathlib import Path
from typing import Literal, Self

from platformdirs import user_data_path
from pydantic import Field, ValidationInfo, field_validator, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from taktline._connection import DEFAULT_PORT
from taktline_service.cpus import available_cpus

ENV_PREFIX = "TAKTLINE_"
DEFAULT_HTTP_PORT = 8080


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix=ENV_PREFIX, env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    host: str = Field(default="127.0.0.1", min_length=1, description="The address to listen on.")
    port: int = Field(default=DEFAULT_PORT, ge=0, le=65535, description="The gRPC port. 0 picks a free one.")
    http_port: int | None = Field(
        default=None,
        ge=0,
        le=65535,
        description=f"The HTTP port. 0 picks a free one. The default is {DEFAULT_HTTP_PORT}, or 0 with --port 0.",
    )
    workers: int | None = Field(
        default=None, ge=1, description="How many solves run at once. By default one per two CPUs, from 1 to 4."
    )
    threads: int | None = Field(
        default=None, ge=1, description="The most threads for one solve. By default the CPUs divided by the workers."
    )
    max_waiting: int = Field(default=32, ge=0, description="How many calls may wait for a worker.")
    database: str | None = Field(
        default=None,
        min_length=1,
        repr=False,
        description="Where jobs, scenarios and lines are stored: postgresql://USER:PASSWORD@HOST/NAME, "
        "sqlite:///PATH or a path. By default jobs.sqlite in your data folder.",
    )
    max_waiting_jobs: int = Field(
        default=1000,
        ge=1,
        description="How many jobs may wait, over all replicas. Past that, each caller still has an equal share.",
    )
    retention_days: float = Field(default=30.0, gt=0, le=36_500, description="How long a job is kept after its end.")
    replica_timeout_seconds: float = Field(
        default=10.0, ge=1, le=3600, description="How long this replica may be silent before others take its jobs."
    )
    tokens: Path | None = Field(default=None, description="A file of NAME:TOKEN lines. Callers then need a token.")
    rights: Path | None = Field(
        default=None,
        description="A file of NAME:RIGHTS:LINES lines, such as anna:read,propose,approve:chassis. With tokens or "
        "client certificates, a caller has no other right to a shared line.",
    )
    receivers: Path | None = Field(
        default=None, description="A TOML file of the receivers of notices, with their URLs, secrets and callers."
    )
    notice_attempts: int = Field(default=24, ge=1, le=1000, description="How often a notice is tried at most.")
    notice_pause_seconds: float = Field(
        default=5.0, gt=0, le=3600, description="The pause after a notice first fails. It doubles, up to 6 hours."
    )
    tls_cert: Path | None = Field(default=None, description="A PEM certificate chain. Both ports then use TLS.")
    tls_key: Path | None = Field(default=None, description="Its private key.")
    tls_client_ca: Path | None = Field(
        default=None, description="A PEM authority. Callers then need a certificate from it."
    )
    allow_unauthenticated: bool = Field(
        default=False, description="Listen beyond this machine with neither tokens nor client certificates."
    )
    http_hosts: str | None = Field(
        default=None,
        description="The names, besides localhost, by which HTTP callers reach a server that has neither tokens nor "
        "client certificates. Separate them with commas; * is any.",
    )
    http_origins: str | None = Field(
        default=None,
        description="Other web origins whose pages may call the server, such as https://mes.example. "
        "Separate them with commas.",
    )
    drain_seconds: float = Field(
        default=10.0, ge=0, le=3600, description="How long open calls get to end when the server stops."
    )
    log_level: Literal["debug", "info", "warning", "error"] = Field(
        default="info", description="The least level to log."
    )

    @field_validator("port", "http_port", mode="before")
    @classmethod
    def _ignore_service_link(cls, value: object, info: ValidationInfo) -> object:
        # Kubernetes sets TAKTLINE_PORT=tcp://... in each pod beside a Service called "taktline".
        is_link = isinstance(value, str) and value.startswith("tcp://")
        return cls.model_fields[str(info.field_name)].default if is_link else value

    @field_validator("http_hosts")
    @classmethod
    def _check_hosts(cls, value: str | None) -> str | None:
        for host in _listed(value):
            if not re.fullmatch(r"\*|[\w.-]+", host):
                raise ValueError(f"{host!r} must be a host name with no scheme or port, or *")
        return value

    @field_validator("http_origins")
    @classmethod
    def _check_origins(cls, value: str | None) -> str | None:
        for origin in _listed(value):
            if not re.fullmatch(r"https?://([\w.-]+|\[[0-9a-f:]+\])(:\d+)?/?", origin):
                raise ValueError(f"{origin!r} must be an origin with no path or wildcard, such as https://mes.example")
        return value

    @model_validator(mode="after")
    def _check_access(self) -> Self:
        if (self.tls_cert is None) != (self.tls_key is None):
            raise ValueError("--tls-cert and --tls-key must be given together")
        if self.tls_client_ca and not self.tls_cert:
            raise ValueError("--tls-client-ca needs --tls-cert and --tls-key")
        if self.rights and not (self.tokens or self.tls_client_ca):
            raise ValueError("--rights needs --tokens or --tls-client-ca, by which callers are told apart")
        if not (self.is_local or self.tokens or self.tls_client_ca or self.allow_unauthenticated):
            raise ValueError(
                f"on {self.host}, anyone who can reach this machine could use the server and read its jobs; "
                "give --tokens or --tls-client-ca, or accept that with --allow-unauthenticated"
            )
        return self

    @property
    def is_local(self) -> bool:
        try:
            return ipaddress.ip_address(self.host.strip("[]")).is_loopback
        except ValueError:
            return self.host == "localhost"

    @property
    def listed_hosts(self) -> set[str]:
        return {host.removesuffix(".") for host in _listed(self.http_hosts)}

    @property
    def listed_origins(self) -> set[str]:
        """As browsers write them, with no default port."""
        origins = (origin.removesuffix("/") for origin in _listed(self.http_origins))
        return {origin.removesuffix(":443" if origin.startswith("https:") else ":80") for origin in origins}

    @property
    def chosen_http_port(self) -> int:
        if self.http_port is not None:
            return self.http_port
        return DEFAULT_HTTP_PORT if self.port else 0

    @property
    def chosen_database(self) -> str:
        return self.database or f"sqlite:///{user_data_path('taktline') / 'jobs.sqlite'}"

    @property
    def worker_count(self) -> int:
        return self.workers or max(1, min(4, available_cpus() // 2))

    @property
    def threads_per_worker(self) -> int:
        return self.threads or max(1, available_cpus() // self.worker_count)


def _listed(text: str | None) -> list[str]:
    return (text or "").lower().replace(",", " ").split()
