"""Shared lines for a caller, whatever the transport. Failures are the SDK's exceptions."""

import hashlib
from collections.abc import Awaitable, Callable
from typing import Protocol, TypeVar, TypeVarTuple

import structlog

from taktline._revisions import based_on, origin
from taktline.errors import FailedPreconditionError, FieldViolation
from taktline.v1 import revisions_pb2 as messages
from taktline.v1.revisions_pb2 import RIGHT_APPROVE, RIGHT_PROPOSE, RIGHT_READ, Revision, Right
from taktline_service.lines import contents, reading, tables, writing
from taktline_service.lines.conflicts import MOST_NAMED, changed_since
from taktline_service.lines.rights import Rights
from taktline_service.lines.validation import label_faults, name_faults, parse_effective
from taktline_service.notices.receivers import Receivers
from taktline_service.problem.validation.refusing import refuse
from taktline_service.storage.database import Database
from taktline_service.storage.first_use import TablesOnFirstUse
from taktline_service.storage.paging import page_size_faults
from taktline_service.workers.turns import FairSemaphore

Answer = TypeVar("Answer")
Arguments = TypeVarTuple("Arguments")
Adding = messages.ProposeRevisionRequest | messages.RestoreRevisionRequest


class Workers(Protocol):
    """Where plans are checked and compared, off the event loop."""

    async def run(self, work: Callable[[*Arguments], Answer], *arguments: *Arguments) -> Answer: ...


class Lines:
    """Each method is an RPC of `LineService`. `opened` waits until the database is set up, or raises."""

    def __init__(
        self,
        database: Database,
        opened: Callable[[], Awaitable[object]],
        rights_of: Callable[[str], Rights],
        workers: Workers,
        receivers: Receivers,
    ) -> None:
        self._run = TablesOnFirstUse(database, opened, tables.SCHEMA).run
        self._rights_of, self._workers, self._receivers = rights_of, workers, receivers
        # Of several that race for a number, all but one would do their work again.
        self._adding = FairSemaphore(1)

    async def list_lines(self, caller: str, request: messages.ListLinesRequest) -> messages.ListLinesResponse:
        refuse(page_size_faults(request))
        rights = self._rights_of(caller)
        page = await self._run(reading.list_lines, rights.readable, request)
        for line in page.lines:
            line.rights.extend(rights.to(line.name))
        return page

    async def get_line(self, caller: str, request: messages.GetLineRequest) -> messages.GetLineResponse:
        rights = self._admit(caller, RIGHT_READ, request.name)
        line = await self._run(reading.get_line, request.name)
        line.rights.extend(rights.to(line.name))
        return messages.GetLineResponse(line=line)

    async def list_revisions(
        self, caller: str, request: messages.ListRevisionsRequest
    ) -> messages.ListRevisionsResponse:
        self._admit(caller, RIGHT_READ, request.name)
        refuse(page_size_faults(request))
        return await self._run(reading.list_revisions, request)

    async def get_revision(self, caller: str, request: messages.GetRevisionRequest) -> messages.GetRevisionResponse:
        self._admit(caller, RIGHT_READ, request.name)
        revision = await self._run(reading.get_revision, request.name, request.number)
        return messages.GetRevisionResponse(revision=revision)

    async def get_approved_revision(
        self, caller: str, request: messages.GetApprovedRevisionRequest
    ) -> messages.GetApprovedRevisionResponse:
        self._admit(caller, RIGHT_READ, request.name)
        return messages.GetApprovedRevisionResponse(revision=await self._run(reading.get_approved, request.name))

    async def propose_revision(
        self, caller: str, request: messages.ProposeRevisionRequest
    ) -> messages.ProposeRevisionResponse:
        proposal = self._admit_proposal(caller, request)
        base = request.base_number if request.HasField("base_number") else based_on(request.request.line, request.name)
        draft = Revision.FromString(await self._workers.run(contents.checked, request.SerializeToString()))
        return messages.ProposeRevisionResponse(revision=await self._add(proposal, draft, request.note, base))

    async def restore_revision(
        self, caller: str, request: messages.RestoreRevisionRequest
    ) -> messages.RestoreRevisionResponse:
        proposal = self._admit_proposal(caller, request)
        old = await self._run(reading.get_revision, request.name, request.number)
        draft = await self._checked_again(old)
        draft.restored_number = old.number
        base = request.base_number if request.HasField("base_number") else None
        return messages.RestoreRevisionResponse(revision=await self._add(proposal, draft, request.note, base))

    async def approve_revision(
        self, caller: str, request: messages.ApproveRevisionRequest
    ) -> messages.ApproveRevisionResponse:
        self._admit(caller, RIGHT_APPROVE, request.name)
        effective = parse_effective(request.effective)
        self._receivers.check(caller, request.notify)
        revision = await self._run(reading.get_revision, request.name, request.number)
        if not revision.HasField("approval"):
            _require_valid(revision.number, revision)
            # Another release may have checked it, and missed what this one knows to look for.
            _require_valid(revision.number, await self._checked_again(revision))
        told = writing.Told(request.notify, self._receivers.followers_of(request.name))
        revision = await self._run(writing.approve, request.name, request.number, caller, effective, told)
        return messages.ApproveRevisionResponse(revision=revision)

    def _admit(self, caller: str, right: Right, name: str) -> Rights:
        refuse(name_faults(name))
        structlog.contextvars.bind_contextvars(line=name)
        rights = self._rights_of(caller)
        rights.require(right, name)
        return rights

    def _admit_proposal(self, caller: str, request: Adding) -> writing.Proposal:
        self._admit(caller, RIGHT_PROPOSE, request.name)
        refuse(label_faults(request.note, request.request_id, request.base_number))
        digest = hashlib.sha256(request.SerializeToString(deterministic=True)).hexdigest()
        return writing.Proposal(request.name, caller, request.request_id, digest)

    async def _checked_again(self, revision: Revision) -> Revision:
        again = messages.ProposeRevisionRequest(request=revision.request, plan=revision.plan, locks=revision.locks)
        return Revision.FromString(await self._workers.run(contents.checked, again.SerializeToString()))

    async def _add(self, proposal: writing.Proposal, draft: Revision, note: str, base: int | None) -> Revision:
        """Compares outside the transaction, which would hold up every other write. So it may have to start again."""
        name = draft.name = proposal.line
        draft.author, draft.note = proposal.author, note
        async with self._adding.turn():
            while True:
                # In this order: if a twin of this request took the latest number, it is then found.
                latest = await self._run(reading.latest_number, name)
                if earlier := await self._run(writing.made_earlier, proposal):
                    return earlier
                await self._require_latest(name, latest if base is None else base, latest)
                draft.number = latest + 1
                draft.request.line.based_on = origin(draft)
                if latest:
                    before = await self._run(reading.get_revision, name, latest)
                    draft.changes[:], draft.change_count = await self._workers.run(
                        contents.changes, before.SerializeToString(), draft.SerializeToString()
                    )
                if added := await self._run(writing.append, proposal, draft):
                    return added

    async def _require_latest(self, name: str, base: int, latest: int) -> None:
        if base > latest:
            has = f"its latest is {latest}" if latest else "it is new on this server"
            text = f"it is based on revision {base} of {name!r}, but {has}; give {latest} as its base"
            refuse([FieldViolation("base_number", text)])
        if base < latest:
            page = messages.ListRevisionsRequest(name=name, page_size=MOST_NAMED)
            raise changed_since(base, (await self._run(reading.list_revisions, page)).revisions)


def _require_valid(number: int, checked: Revision) -> None:
    if checked.evaluation.valid:
        return
    why = "its plan is not known to fit"
    if violations := checked.evaluation.violations:
        more = f" (and {len(violations) - 1:,} more)" * (len(violations) > 1)
        why = f"its plan breaks a rule: {violations[0].message}{more}"
    raise FailedPreconditionError(f"revision {number} cannot be approved, since {why}", "PLAN_NOT_VALID")
