#include <unistd.h>

#include <sumforge/verifying.hpp>

#include <random>

#include "engine/checking/scan.hpp"
#include "engine/counting/by_tables.hpp"
#include "engine/runtime/errors.hpp"
#include "engine/search/driver.hpp"
#include "engine/search/nearest.hpp"
#include "engine/writing/links.hpp"
#include "kernels/checking/recurrence.hpp"

namespace sumforge {

using namespace engine;
using kernels::Residue;

namespace {

// By bit. They are fresh for each call, so that no file can have been made to fit them.
std::vector<Residue> random_weights(const CheckedQuery& checked, bool equal_values_alike) {
  std::random_device entropy;
  std::uniform_int_distribution<std::uint64_t> any(1, Residue::prime - 1);
  const auto is_less = [&](std::size_t a, std::size_t b) {
    return std::is_lt(checked.compare(a, b));
  };
  std::map<std::size_t, Residue, decltype(is_less)> of_value(is_less);
  std::vector<Residue> weights(checked.fields.bits(), {1});
  for (std::size_t position = 0; position < checked.positions(); ++position) {
    Residue weight{any(entropy)};
    if (equal_values_alike) weight = of_value.emplace(position, weight).first->second;
    const Field field = checked.fields[position];
    for (Residue& of_bit : std::span(weights).subspan(field.first_bit, field.bits))
      of_bit = std::exchange(weight, weight * weight);
  }
  return weights;
}

// The recurrence owes nothing to the generator, which is worth a good deal more time.
bool recurrence_serves(const CheckedQuery& checked, Run& run) {
  constexpr double negligible_steps = 5e8;
  constexpr double slowdown_allowed = 20;
  if (!checked.problem.has_one_sum()) return false;
  const kernels::Cost counting = least_tabulation_cost(checked.problem, {});
  const kernels::Cost cost = kernels::fingerprint_cost(checked.problem, run);
  const double bytes = std::max(cost.bytes, counting.bytes);
  if (!checked.uses_list_solvers()) {
    run.require(bytes, "the recurrence's table");
    return true;
  }
  const double listing = search_for(checked, Purpose::internal, run).cost().steps;
  return bytes <= run.memory() &&
         cost.steps + counting.steps + bytes < negligible_steps + slowdown_allowed * listing;
}

std::optional<std::string> count_difference(std::uint64_t found, const mpz_class& expected) {
  if (found == expected) return std::nullopt;
  const mpz_class gap = abs(expected - found);
  return fmt::format("the count differs: {} subsets where the family has {}, so {} too {}", found,
                     expected.get_str(), gap.get_str(), found < expected ? "few" : "many");
}

std::optional<std::string> fingerprint_difference(Residue found, Residue expected) {
  if (found == expected) return std::nullopt;
  return fmt::format(
      "the count is right but the fingerprint differs ({:016x}, not {:016x}): some subsets are "
      "missing, and as many are repeated",
      found.value, expected.value);
}

std::optional<std::string> against_recurrence(const kernels::RecordChecker& checker,
                                              const CheckedQuery& checked,
                                              const std::vector<Residue>& weights, Run& run) {
  if (auto difference = count_difference(checker.count(), count_on_threads(checked.problem, run)))
    return difference;
  return fingerprint_difference(checker.fingerprint(),
                                kernels::fingerprint(checked.problem, weights, run));
}

std::optional<std::string> against_enumeration(const kernels::RecordChecker& checker,
                                               const CheckedQuery& checked,
                                               const std::vector<Residue>& weights, Run& run) {
  run.notice(fmt::format("{}, so the files are compared with a fresh enumeration",
                         checked.problem.has_one_sum()
                             ? "this list is too sparse for the recurrence"
                             : "the recurrence takes no further sums, groups or modulus"));
  run.restart_progress();
  kernels::RecordChecker fresh(checked.problem, weights);
  list_all(
      checked, [&](const Block& block) { fresh.take(block.words); }, run);
  if (auto difference = count_difference(checker.count(), fresh.count())) return difference;
  return fingerprint_difference(checker.fingerprint(), fresh.fingerprint());
}

}  // namespace

Verdict verify(const Query& query, const Layout& layout,
               const std::vector<std::filesystem::path>& files, const Options& options) {
  Run run(options);
  const bool text = layout.format == Format::text;
  if (!text && layout.format != Format::bin && layout.format != Format::npy)
    reject("only the formats text, bin and npy can be verified");
  if (!text && query.n == 0 && query.values.empty())
    reject("the subsets of an empty set take no bytes in bin; verify them as text");
  if (files.empty()) reject("there is no file to verify");
  for (const std::filesystem::path& path : files) {
    if (access(path.c_str(), R_OK) != 0 && !follow_links(path).descriptor)
      fail_io("read", path, Error::Kind::invalid);
  }
  const CheckedQuery checked = settled_query(query, run);
  const LineReader reader(checked, text ? layout.show : Show::positions);
  const bool recurrence = recurrence_serves(checked, run);
  run.stats().algorithm = "recurrence";

  const auto weights =
      random_weights(checked, query.distinct || (text && layout.show == Show::values));
  kernels::RecordChecker checker(checked.problem, weights);
  for (const std::filesystem::path& path : files) {
    try {
      StoredListing file(path, checked, layout, run);
      const auto fault = text ? scan_text(file, checked, reader, checker, run)
                              : scan_bin(file, checked, checker, run);
      if (fault) return {false, checker.count(), path.string() + ", " + *fault};
    } catch (const DamagedListing& damage) {
      return {false, checker.count(), path.string() + ": " + damage.what()};
    }
  }
  run.stats().subsets = checker.count();
  const auto difference =
      (recurrence ? against_recurrence : against_enumeration)(checker, checked, weights, run);
  return {!difference, checker.count(), difference.value_or("")};
}

}  // namespace sumforge
