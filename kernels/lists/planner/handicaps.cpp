#include "kernels/lists/planner/handicaps.hpp"

namespace sumforge::kernels {
namespace {

// The favourite is overdue after this many times its forecast, and these steps more.
constexpr double forecast_tolerance = 2;
constexpr double grace_steps = 4e6;

// A favourite that is forecast to be silent for long counts as having done up to this many times
// its work. So the rivals get their share early, when a lucky match saves the most.
constexpr double most_anticipation = 8;

// The first rival does one step for this many of the favourite, the second for twice as many, and
// so on. Luck shows early, so past `lucky_steps` a handicap grows with the root of the work.
constexpr double first_handicap = 32;
constexpr double least_handicap = 4;
constexpr double lucky_steps = 3e7;

// A rival is also due when the favourite has spent these multiples of the rival's price. One that
// is reliable ends the search for certain, so it does not wait long for a favourite that is
// overdue.
constexpr double blind_price_factor = 3;
constexpr double reliable_price_factor = 1.5;
constexpr double rescue_price_factor = 0.5;

}  // namespace

Handicaps::Handicaps(const Forecast& favourite, const Record& record) : favourite_(favourite) {
  const double to_next_match = favourite.steps(record.matches + 1);
  const double anticipated = std::min(to_next_match, most_anticipation * record.spent);
  favourite_is_due_ = std::max(record.spent + record.next_cost, anticipated);
  lateness_ = record.spent / (forecast_tolerance * to_next_match + grace_steps);
}

double Handicaps::rival_is_due(const Entrant& rival, const Record& record, std::size_t rank) const {
  const double work = record.spent + record.next_cost;
  double handicap = std::ldexp(first_handicap, static_cast<int>(rank)) *
                    std::sqrt(std::max(1.0, work / lucky_steps));
  if (lateness_ > 1) handicap = std::max(least_handicap, handicap / (lateness_ * lateness_));
  double by_price = blind_price_factor * std::max(rival.price, work);
  if (rival.is_reliable) {
    by_price = lateness_ > 1 ? rescue_price_factor * std::max(rival.forecast.steps(1), work)
                             : reliable_price_factor * std::max(rival.price, work);
  }
  return std::min(handicap * work, by_price);
}

bool Handicaps::may_take_over(const Record& rival, double wanted) const {
  // Where the estimate is below what has been found, there may well be several times that.
  const double matches = std::max(std::min(wanted, favourite_.matches.all), 4 * rival.matches);
  return lateness_ > 1 || rival.spent * matches / rival.matches < favourite_.steps(matches);
}

}  // namespace sumforge::kernels
