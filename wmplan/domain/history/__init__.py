"""What has happened to a fleet, and so what is true of it on a date.

Every reader turns its rows into the dated events of `events.py`, and decides nothing about time.
`fold.fleet_on` turns the events into the fleet on a date. This package is the only place that knows
what closes what:

| This is open | until                                                      | See            |
| ------------ | ---------------------------------------------------------- | -------------- |
| A failure    | a later replacement, or it is cleared                      | `failures.py`  |
| A finding    | a later finding, a new part, or it is cleared              | `evidence.py`  |
| A reading    | a new part after it                                        | `evidence.py`  |
| Booked work  | it is done, cancelled or moved, it lapses, or its day ends | `bookings.py`  |
| A campaign   | it is cancelled, or its day ends                           | `campaigns.py` |

`settled.py` first takes out the false alarms, and joins the journal's jobs with the log's.
`done.py` says when an earlier plan's work counts as done. `lives.py` reads the same events as the
lives from which a lifetime is learned.
"""
