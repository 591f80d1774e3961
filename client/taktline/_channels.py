"""A client's gRPC channels, one for each address."""

from functools import cached_property

import grpc

from taktline._attempts import Rpcs, rpcs_of
from taktline._connection import Route, channel_options


class Channels:
    """Opened at once, so that threads cannot race to open them."""

    def __init__(self, route: Route) -> None:
        self._route = route
        self._channels = [self._open(each) for each in route.addresses]
        self.rpcs = [rpcs_of(channel) for channel in self._channels]

    def close(self) -> None:
        for channel in self._channels:
            channel.close()

    def _open(self, address: str) -> grpc.Channel:
        if self._route.pems is None:
            return grpc.insecure_channel(address, channel_options(address))
        return grpc.secure_channel(address, grpc.ssl_channel_credentials(*self._route.pems), channel_options(address))


class AsyncChannels:
    """Opened on first use: a channel belongs to the loop that makes it, and the client may be older than the loop."""

    def __init__(self, route: Route) -> None:
        self._route = route

    @cached_property
    def _channels(self) -> list[grpc.aio.Channel]:
        return [self._open(each) for each in self._route.addresses]

    @cached_property
    def rpcs(self) -> list[Rpcs]:
        return [rpcs_of(channel) for channel in self._channels]

    async def close(self) -> None:
        for channel in self._channels:
            await channel.close(None)

    def _open(self, address: str) -> grpc.aio.Channel:
        if self._route.pems is None:
            return grpc.aio.insecure_channel(address, channel_options(address))
        credentials = grpc.ssl_channel_credentials(*self._route.pems)
        return grpc.aio.secure_channel(address, credentials, channel_options(address))
