"""The campaign planner: whether to book a group's vessel, and which turbines it then serves.

A *campaign* is one period in which the vessel comes. It must be booked a *notice* ahead, is paid
even if it is not used, and gets its list of turbines when it comes. Read in this order:

1. `outlook.py` prices each turbine with the lifecycle planner, under *surcharges* that stand for
   the vessel. It says what the turbine adds to each coming period, with a campaign and without.
2. `look_ahead.py` sums those over the farm. A recursion over the number of turbines that are down
   then prices each date for the next campaign.
3. `booking.py` books a period if that costs less than the best other choice. `backlog.py` tells it
   what the campaigns that are booked will leave to do.
4. `policy.py` follows that rule through simulated lives, and serves the turbines that gain most.
5. `pilot.py` prepares it all. The surcharges and the far future come from a simulated *typical*
   farm.
6. `course.py` follows the policy while nothing more fails, which gives the coming campaigns.
7. `decision.py` takes today's decision, and checks it by `rollout.py`, which simulates a choice.
   `settling.py` corrects that for the days. `advice.py` makes a schedule of it all. Before any of
   that, `cancelling.py` weighs each vessel that has lost its work.
8. `planner.py` offers all that to `plan` and `simulate`, with `saving.py` and `alternatives.py`.

The planner gives no bound. `heuristics.py` holds its tuned formulas. The method itself simplifies
too, by heuristics that are marked where they stand: the typical farm serves as the far future, all
working turbines fail at their mean hazard, and booked campaigns leave their expected backlog.
`rules.py`, `ruled.py` and `tuning.py` are the simple rules that it is compared with.

Periods are numbered from 1, and `now` is the period in hand, or 0 on the planning date.
"""
