#include "kernels/counting/residues.hpp"

#include <cmath>

namespace sumforge::kernels {
namespace {

constexpr Arithmetic largest_modulus{.modulus = (Word{1} << 63) - 1};

// Whole numbers that take less than this are done before other threads would start.
constexpr double least_residue_steps = 2e6;
// A count needs up to one modulus more than it has limbs, which only longer counts repay.
constexpr std::size_t least_residue_limbs = 3;
// Each modulus sets the table up anew, which only a table with some work for each item repays.
constexpr double least_steps_per_item_and_limb = 250;

// A row's totals fit in the limbs, and a count is at most two of them for each length.
std::size_t most_count_bits(const Problem& problem, Grouping by) {
  const std::size_t totals = 2 * static_cast<std::size_t>(problem.lengths.size());
  std::size_t of_all_subsets = 0;
  for (const Item& item : problem.items) of_all_subsets += std::bit_width(item.copies);
  return std::min(of_all_subsets,
                  tabulation_limbs(problem, by) * word_bits + std::bit_width(totals)) +
         1;
}

}  // namespace

std::optional<Cost> ResidueCount::cost(const Problem& problem, Grouping by) {
  if (by.sum || by.element) return std::nullopt;
  const Cost whole = tabulation_cost(problem, by);
  if (whole.steps < least_residue_steps) return std::nullopt;
  const std::size_t limbs = tabulation_limbs(problem, by);
  const double set_ups = static_cast<double>(limbs * problem.items.size());
  if (whole.steps < least_steps_per_item_and_limb * set_ups || limbs < least_residue_limbs)
    return std::nullopt;
  return Cost{tabulation_cost(problem, by, largest_modulus).bytes, whole.steps};
}

ResidueCount::ResidueCount(const Problem& problem, Grouping by, const Simd& simd,
                           Supervisor& supervisor)
    : problem_(problem),
      by_(by),
      simd_(simd),
      supervisor_(supervisor),
      job_bytes_(tabulation_cost(problem, by, largest_modulus).bytes) {
  supervisor.require(job_bytes_, "the table of counts");
  const std::size_t bits = most_count_bits(problem, by);
  for (Word modulus = largest_modulus.modulus; mpz_sizeinbase(product_.get_mpz_t(), 2) <= bits;
       --modulus) {
    if (mpz_gcd_ui(nullptr, product_.get_mpz_t(), modulus) != 1) continue;
    product_ *= modulus;
    residues_.push_back({modulus});
  }
}

NextJob ResidueCount::next_job(std::uint64_t /*grain*/) {
  if (next_ == residues_.size()) return NoJob::all_given;
  Residues& residues = residues_[next_++];
  return Job{[this, &residues](unsigned /*worker*/, Emitter& /*out*/) { count(residues); },
             job_bytes_, 1 / static_cast<double>(residues_.size())};
}

void ResidueCount::count(Residues& residues) const {
  const auto keep = [&](const Group& group, const mpz_class& congruent) {
    const std::size_t index = by_.length ? group.length : 0;
    residues.of_groups.resize(index + 1);
    residues.of_groups[index] = mpz_fdiv_ui(congruent.get_mpz_t(), residues.modulus);
  };
  tabulate(problem_, by_, supervisor_, keep, {residues.modulus, simd_.add_residues});
}

void ResidueCount::report(const GroupSink& sink) const {
  // For each modulus, the number that is one by that and zero by all the others.
  std::vector<mpz_class> units;
  std::size_t groups = 0;
  for (const Residues& residues : residues_) {
    const mpz_class others = product_ / residues.modulus;
    mpz_class inverse = residues.modulus;
    mpz_invert(inverse.get_mpz_t(), others.get_mpz_t(), inverse.get_mpz_t());
    units.emplace_back(others * inverse);
    groups = std::max(groups, residues.of_groups.size());
  }
  for (std::uint32_t index = 0; index < groups; ++index) {
    supervisor_.poll();
    mpz_class total;
    for (std::size_t i = 0; i < units.size(); ++i) {
      if (index < residues_[i].of_groups.size()) total += units[i] * residues_[i].of_groups[index];
    }
    total %= product_;
    if (total != 0) sink({.length = index}, total);
  }
}

}  // namespace sumforge::kernels
