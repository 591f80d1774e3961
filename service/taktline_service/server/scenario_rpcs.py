"""The scenario RPCs."""

from taktline.v1 import scenarios_pb2 as messages
from taktline.v1.scenarios_pb2_grpc import ScenarioServiceServicer
from taktline_service.scenarios.service import Scenarios
from taktline_service.server.interceptor import caller
from taktline_service.server.receiving import Context


class ScenarioService(ScenarioServiceServicer):
    def __init__(self, scenarios: Scenarios) -> None:
        self._scenarios = scenarios

    async def CreateScenario(
        self, request: messages.CreateScenarioRequest, context: Context
    ) -> messages.CreateScenarioResponse:
        return messages.CreateScenarioResponse(scenario=await self._scenarios.create(caller.get(), request))

    async def GetScenario(self, request: messages.GetScenarioRequest, context: Context) -> messages.GetScenarioResponse:
        return messages.GetScenarioResponse(scenario=await self._scenarios.get(caller.get(), request.id))

    async def ListScenarios(
        self, request: messages.ListScenariosRequest, context: Context
    ) -> messages.ListScenariosResponse:
        return await self._scenarios.list_page(caller.get(), request)

    async def UpdateScenario(
        self, request: messages.UpdateScenarioRequest, context: Context
    ) -> messages.UpdateScenarioResponse:
        return messages.UpdateScenarioResponse(scenario=await self._scenarios.update(caller.get(), request))

    async def DeleteScenario(
        self, request: messages.DeleteScenarioRequest, context: Context
    ) -> messages.DeleteScenarioResponse:
        await self._scenarios.delete(caller.get(), request.id, request.etag)
        return messages.DeleteScenarioResponse()
