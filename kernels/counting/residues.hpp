// Counting in jobs that share nothing: the same tables, once for each of several moduli.
//
// The tables only add and subtract, so a count's residue needs only the residues of their terms.
// The moduli have no common factor and their product exceeds every count, so by the Chinese
// remainder theorem the residues leave one count. Cost: about the additions of whole numbers, but
// with no carries, so in vectors; and a job's table has one limb a term.
#pragma once

#include "kernels/counting/distribution.hpp"
#include "kernels/kernel.hpp"

namespace sumforge::kernels {

/// Its jobs emit nothing.
class ResidueCount final : public Kernel {
 public:
  /// The bytes of one job and the steps of all. Nothing where whole numbers serve better: for small
  /// tables, for short counts, and by sum or element, where each job would have to read its whole
  /// table out.
  static std::optional<Cost> cost(const Problem& problem, Grouping by);

  /// For a problem that has a cost().
  ResidueCount(const Problem& problem, Grouping by, const Simd& simd, Supervisor& supervisor);

  NextJob next_job(std::uint64_t grain) override;
  bool emits_steadily() const override { return false; }

  /// Once the jobs have ended: what tabulate() would report.
  void report(const GroupSink& sink) const;

 private:
  struct Residues {
    Word modulus;
    /// By length, or else the only one.
    std::vector<Word> of_groups;
  };

  void count(Residues& residues) const;

  const Problem& problem_;
  Grouping by_;
  Simd simd_;
  Supervisor& supervisor_;
  double job_bytes_;
  /// Of the moduli.
  mpz_class product_ = 1;
  std::vector<Residues> residues_;
  std::size_t next_ = 0;
};

}  // namespace sumforge::kernels
