"""Answers to a planner's next questions. Each says whether it is proved; see `docs/questions.md`.

| room | answers |
|---|---|
| `infeasibility/` | why there is no schedule, and what would cure that |
| `partial/` | which jobs to plan, where not all can be |
| `repair/` | how to mend or improve a schedule while changing little |
| `supply/` | who draws on a delivery, which one to chase, and what to buy |
| `promise/` | the earliest end of an order that harms no other |

The modules beside the rooms serve them all.
"""
