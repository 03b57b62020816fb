import type { Route } from '../route.ts'
import { alertRoutes } from './alerts.ts'
import { operationsRoutes } from './operations.ts'
import { peopleRoutes } from './people.ts'
import { recordRoutes } from './record.ts'
import { replayRoutes } from './replay.ts'
import { settingsRoutes } from './settings.ts'
import { stateRoutes } from './state.ts'
import { structureRoutes } from './structures.ts'
import { weatherRoutes } from './weather.ts'

export const ROUTES: Route[] = [
  ...stateRoutes,
  ...alertRoutes,
  ...structureRoutes,
  ...operationsRoutes,
  ...peopleRoutes,
  ...settingsRoutes,
  ...recordRoutes,
  ...replayRoutes,
  ...weatherRoutes,
]
