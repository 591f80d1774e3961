"""Requests written straight in protobuf's wire format, where building them would take gigabytes."""

import grpc

NO_PROXY = [("grpc.enable_http_proxy", 0)]


def delimited(number, content):
    head, length = [number << 3 | 2], len(content)
    while length >= 0x80:
        head.append(length & 0x7F | 0x80)
        length >>= 7
    return bytes([*head, length]) + content


def call_with_bytes(server, method, request, token=None, timeout=60):
    """The ended call, with its `code` and `details`. `method` is such as "BalancerService/Solve"."""
    options = [*NO_PROXY, ("grpc.use_local_subchannel_pool", 1)]
    with grpc.insecure_channel(server.address, options) as channel:
        metadata = [("authorization", f"Bearer {token}")] if token else []
        call = channel.unary_stream(f"/taktline.v1.{method}")(request, timeout, metadata)
        try:
            for _ in call:
                pass
        except grpc.RpcError:
            pass
        return call
