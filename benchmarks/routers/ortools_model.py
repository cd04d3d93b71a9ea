"""OR-Tools routing with guided local search. It has no seed.

Leasts are stated as a price, as hard ones often leave it with no plan at all.
"""

from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from benchmarks.routers.task import Task

_WEIGHT_OF_LONGEST = 100


def plan(task: Task, seconds: float, _seed: int) -> list[list[int]] | None:
    cities, team = len(task.points), range(len(task.mosts))
    places = pywrapcp.RoutingIndexManager(cities, len(team), 0)
    model = pywrapcp.RoutingModel(places)
    tables = [model.RegisterTransitMatrix(table.tolist()) for table in task.tables]
    own_tables = [tables[task.table_of(salesman)] for salesman in team]
    for salesman in team:
        model.SetArcCostEvaluatorOfVehicle(own_tables[salesman], salesman)
    ones = model.RegisterUnaryTransitVector([0] + [1] * (cities - 1))
    model.AddDimensionWithVehicleCapacity(ones, 0, task.mosts, True, "stops")
    if sum(task.mosts) >= cities:
        price = 2 * int(task.tables.max()) * (_WEIGHT_OF_LONGEST if task.longest else 1)
        for salesman, least in enumerate(task.leasts):
            stops = model.GetDimensionOrDie("stops")
            stops.SetCumulVarSoftLowerBound(model.End(salesman), least, price)
            # The price would otherwise spare those who stay home.
            model.SetVehicleUsedWhenEmpty(True, salesman)
    if task.longest:
        dearest_route = int(task.tables.max()) * cities
        model.AddDimensionWithVehicleTransits(own_tables, 0, dearest_route, True, "cost")
        model.GetDimensionOrDie("cost").SetGlobalSpanCostCoefficient(_WEIGHT_OF_LONGEST)

    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC
    settings.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    settings.time_limit.FromMilliseconds(round(seconds * 1000))
    found = model.SolveWithParameters(settings)
    if found is None:
        return None
    routes: list[list[int]] = [[] for _ in team]
    for salesman in team:
        place = found.Value(model.NextVar(model.Start(salesman)))
        while not model.IsEnd(place):
            routes[salesman].append(places.IndexToNode(place))
            place = found.Value(model.NextVar(place))
    return routes
