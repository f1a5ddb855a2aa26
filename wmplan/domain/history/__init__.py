"""What has happened to a fleet, and so what is true of it on a date.

Every reader turns its rows into the dated events of `events.py`, and decides nothing about time.
`fold.fleet_on` turns the events into the fleet on a date. This package is the only place that knows
what closes what:

| This is open | until                                                | See           |
| ------------ | ---------------------------------------------------- | ------------- |
| A failure    | a replacement is logged for a later day              | `parts.py`    |
| A finding    | a later finding, or a new part on or after its day   | `evidence.py` |
| A reading    | a new part after it                                  | `evidence.py` |
| A booking    | its day is past, or the part is nearly new by then   | `bookings.py` |

`done.py` says when an earlier plan's work counts as done. `lives.py` reads the same events as the
lives from which a lifetime is learned.
"""
