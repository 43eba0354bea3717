"""The `rule` method: instant, for any plan. It takes the ordering rule with the best promise.

The rules are those of Györgyi's thesis (less the two rows of its Table 2 that are false), of Györgyi
and Kis (2022) and of Gafarov, Lazarev and Werner (2010). Where a paper sets two figures equal, it is
enough here that they are proportional: a change of unit changes no schedule.
"""
