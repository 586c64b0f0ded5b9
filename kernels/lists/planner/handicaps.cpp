#include "kernels/lists/planner/handicaps.hpp"

namespace sumforge::kernels {
namespace {

// The favourite is overdue after this many times the forecast for its next match, or the time of
// its last one if that is later, and `grace_steps` more.
constexpr double forecast_tolerance = 2;
constexpr double grace_steps = 4e6;
// Until it is overdue, the favourite has this many steps to itself.
constexpr double uncontested_steps = 6e7;

// A favourite that is forecast to be silent for long counts as having done up to this many times
// its work. So the rivals get their share early, when a lucky match saves the most.
constexpr double most_anticipation = 8;

// Luck shows early, so past `lucky_steps` a rival's handicap grows with the root of its work. A
// favourite that is overdue brings it down, as far as the least.
constexpr double least_handicap = 4;
constexpr double lucky_steps = 1e7;

// Until this many matches are out, a rival that has found more than the favourite has no handicap.
constexpr double early_matches = 16;
// Until then, a rival that is forecast to find the next match far sooner has this handicap, for as
// long as it has taken less than `promise_tolerance` times that forecast.
constexpr double promising_handicap = 4;
constexpr double promise_tolerance = 4;

// A rival is also due when the favourite has spent these multiples of the rival's price. One that
// is reliable ends the search for certain, so it does not wait long for a favourite that is
// overdue.
constexpr double blind_price_factor = 3;
constexpr double reliable_price_factor = 1.5;
constexpr double rescue_price_factor = 0.25;

}  // namespace

Handicaps::Handicaps(const Forecast& favourite, const Record& record, double all_matches)
    : favourite_(favourite), favourite_matches_(record.matches), all_matches_(all_matches) {
  const double to_next_match = favourite.steps(record.matches + 1);
  const double work = record.spent + record.next_cost;
  favourite_is_due_ = std::clamp(to_next_match, work, most_anticipation * work);
  lateness_ = record.spent /
              (forecast_tolerance * std::max(to_next_match, record.spent_at_match) + grace_steps);
}

double Handicaps::rival_is_due(const Entrant& rival, const Record& record) const {
  const double work = record.spent + record.next_cost;
  double handicap = rival.handicap * std::sqrt(std::max(1.0, work / lucky_steps));
  if (lateness_ > 1)
    handicap = std::clamp(handicap / (lateness_ * lateness_), std::min(least_handicap, handicap),
                          handicap);
  if (all_matches_ < early_matches) {
    const bool is_promising =
        work < promise_tolerance * rival.forecast.steps(all_matches_ + 1) &&
        promising_handicap * rival.forecast.steps(all_matches_ + 1) < favourite_is_due_;
    if (is_promising) handicap = std::min(handicap, promising_handicap);
    if (record.matches > favourite_matches_) handicap = 1;
  }
  double by_price = blind_price_factor * std::max(rival.price, work);
  if (rival.is_reliable) {
    by_price = lateness_ > 1 ? rescue_price_factor * std::max(rival.forecast.steps(1), work)
                             : reliable_price_factor * std::max(rival.price, work);
  }
  return std::min(handicap * work, by_price);
}

bool Handicaps::is_contested() const {
  return lateness_ > 1 || favourite_is_due_ > uncontested_steps;
}

bool Handicaps::may_take_over(const Record& rival, double wanted) const {
  // Where the estimate is below what has been found, there may well be several times that.
  const double matches = std::max(std::min(wanted, favourite_.matches.all), 4 * rival.matches);
  return lateness_ > 1 || rival.spent * matches / rival.matches < favourite_.steps(matches);
}

}  // namespace sumforge::kernels
