// The rules of a race: how much work each entrant gets, going by its forecast and its record.
//
// Each entrant has a number of steps at which its next turn is due, and the least goes next. The
// favourite's is about the work that it has done. A rival's is a multiple of its own work, so the
// rivals together take a few percent while the favourite keeps to its forecast. The multiples fall
// once the favourite is overdue.
#pragma once

#include "kernels/lists/planner/solver_jobs.hpp"

namespace sumforge::kernels {

/// One way to search a problem completely.
struct Entrant {
  Forecast forecast;
  /// What it should take, as price_of() has it. It is infinite for one that runs on luck alone.
  double price = HUGE_VAL;
  JobStream jobs = {};
  /// As a rival, it does one step for this many of the favourite's.
  double handicap = 1;
  /// Whether its forecast can be relied on, since it meets no dead ends.
  bool is_reliable = false;
};

/// What an entrant has done so far.
struct Record {
  double spent = 0;
  /// The least that its next turn may cost.
  double next_cost = 0;
  double matches = 0;
  /// What it had spent when it last found a match.
  double spent_at_match = 0;
};

class Handicaps {
 public:
  /// `all_matches` counts what every entrant has found.
  Handicaps(const Forecast& favourite, const Record& record, double all_matches);

  /// Tells whether the favourite is slow enough for any rival to be worth a forecast.
  bool is_contested() const;
  double favourite_is_due() const { return favourite_is_due_; }
  double rival_is_due(const Entrant& rival, const Record& record) const;

  /// Tells whether a rival that has found many matches should finish the search alone. The caller
  /// may want up to `wanted` of them.
  bool may_take_over(const Record& rival, double wanted) const;

 private:
  /// This is a copy, since calling the rivals moves the entrants.
  Forecast favourite_;
  double favourite_matches_;
  double all_matches_;
  double favourite_is_due_;
  /// This exceeds 1 once the favourite has taken clearly longer than forecast for its next match.
  double lateness_;
};

}  // namespace sumforge::kernels
