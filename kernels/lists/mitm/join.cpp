#include "kernels/lists/mitm/join.hpp"

#include <random>

#include "kernels/lists/mitm/slab_join.hpp"

namespace sumforge::kernels {
namespace {

// A job starts with a binary search for each outer entry, and takes several slabs to repay that.
// The jobs are cut by a sample of the sums, which makes their sizes equal to within about a
// quarter.
constexpr std::size_t slabs_per_job = 16;
constexpr double most_jobs = 8192;
constexpr std::size_t samples_per_job = 16;
constexpr double steps_per_outer_entry = 200;

// Returns a fixed sample of a half's sums, ascending.
template <class Key>
std::vector<Key> sample_sums(const Halves<Key>& halves, std::size_t outer_list, std::size_t jobs) {
  const std::span outer = halves.lists[outer_list].sums();
  const std::span inner = halves.lists[outer_list + 1].sums();
  std::mt19937_64 random(jobs);
  std::vector<Key> samples(jobs * samples_per_job);
  for (Key& sample : samples) {
    sample = outer[random() % outer.size()];
    sample += inner[random() % inner.size()];
  }
  std::sort(samples.begin(), samples.end());
  return samples;
}

// Returns ranges of left sums that hold about as many subsets each.
template <class Key>
std::vector<Interval<Key>> cut_evenly(const std::vector<Key>& samples, Interval<Key> range) {
  std::vector<Interval<Key>> cuts;
  for (std::size_t i = samples_per_job; i < samples.size(); i += samples_per_job) {
    if (!range.contains(samples[i])) continue;
    cuts.push_back({range.lo, samples[i]});
    range.lo = samples[i] + 1;
  }
  if (!range.empty()) cuts.push_back(range);
  return cuts;
}

// Sorts the cuts by their matches for each unit of time. The matches go by the product of a cut's
// left and right subsets over its width, and the time by their sum. `rights` is a sample of the
// right sums as Halves stores them: r completes the left sums from r - below.hi to r - below.lo.
template <class Key>
void begin_with_densest(std::vector<Interval<Key>>& cuts, const std::vector<Key>& rights,
                        Interval<Key> below) {
  std::ranges::stable_sort(cuts, std::greater(), [&](Interval<Key> cut) {
    const auto partners = static_cast<double>(std::ranges::upper_bound(rights, cut.hi + below.hi) -
                                              std::ranges::lower_bound(rights, cut.lo + below.lo));
    return partners / (partners + samples_per_job) / static_cast<double>(cut.size() + below.size());
  });
}

// Negates and shifts the right lists, as Halves says, and ends each list with the sentinel.
template <class Key>
void finish_list(Halves<Key>& halves, std::size_t quarter) {
  const SortedSums<Key, Code>& list = halves.lists[quarter];
  list.padded_sums().back() = Halves<Key>::sentinel;
  if (quarter < Halves<Key>::right_outer) return;
  std::ranges::reverse(list.sums());
  std::ranges::reverse(list.values());
  const Key origin = quarter == Halves<Key>::right_outer ? static_cast<Key>(halves.greatest) : 0;
  for (Key& sum : list.sums()) sum = origin - sum;
}

// Gives a job for each range of left sums.
template <class Key>
class JoinJobs {
 public:
  JoinJobs(std::shared_ptr<const Halves<Key>> halves, JoinGoal goal, double job_bytes,
           const std::optional<ReducedWindow>& window, JoinOrder order, Supervisor& supervisor)
      : halves_(std::move(halves)),
        goal_(std::move(goal)),
        job_bytes_(job_bytes),
        window_(window),
        order_(order),
        supervisor_(supervisor) {}

  std::optional<Job> operator()() {
    if (slabs_ == 0) cut();
    if (next_ == cuts_.size() || (window_ && window_->sums().empty())) return std::nullopt;
    const auto run = [halves = halves_, goal = goal_, window = window_, slabs = slabs_,
                      range = cuts_[next_++],
                      &supervisor = supervisor_](unsigned /*worker*/, Emitter& out) {
      search_within(window, out, [&](auto& to) {
        SlabJoin<Key>(*halves, goal, to, supervisor).join(range, range.size() / slabs);
      });
    };
    // A job finds its place in the lists by a binary search for each outer entry.
    const auto outer_entries = static_cast<double>(halves_->lists[0].size());
    return Job{.run = run,
               .bytes = job_bytes_,
               .share = 1 / static_cast<double>(cuts_.size()),
               .fixed_cost = outer_entries * steps_per_outer_entry};
  }

 private:
  static Interval<Key> as_keys(Sums sums) {
    return {static_cast<Key>(sums.lo), static_cast<Key>(sums.hi)};
  }

  void cut() {
    const auto& lists = halves_->lists;
    const Sums sums = goal_.sums + goal_.length * halves_->offset;
    const Sums below = sums.mirrored(halves_->greatest);
    // The least of the right pairs is the greatest sum less the heaviest right subset.
    const Sum least = Sum{lists[2].sums().front()} + lists[3].sums().front() - below.hi;
    const Sums left =
        Sums{0, lists[0].sums().back() + lists[1].sums().back()} & Sums{least, sums.hi};
    const auto subsets = static_cast<double>(lists[0].size() * lists[1].size());
    const auto jobs = static_cast<std::size_t>(
        std::clamp(subsets / static_cast<double>(slabs_per_job * halves_->slab), 1.0, most_jobs));
    cuts_ = cut_evenly(sample_sums(*halves_, Halves<Key>::left_outer, jobs), as_keys(left));
    if (order_ == JoinOrder::densest_first && cuts_.size() > 1)
      begin_with_densest(cuts_, sample_sums(*halves_, Halves<Key>::right_outer, jobs),
                         as_keys(below));
    slabs_ =
        static_cast<Key>(2 * subsets / static_cast<double>(cuts_.size() * halves_->slab + 1) + 1);
  }

  std::shared_ptr<const Halves<Key>> halves_;
  JoinGoal goal_;
  double job_bytes_;
  std::optional<ReducedWindow> window_;
  JoinOrder order_;
  Supervisor& supervisor_;
  std::vector<Interval<Key>> cuts_;
  /// About how many half-full slabs each cut has. Zero until they are made.
  Key slabs_ = 0;
  std::size_t next_ = 0;
};

template <class Key>
Join join_with(const ReducedProblem& reduced, const Quarters& quarters, JoinOrder order,
               const SolverContext& context) {
  const auto halves = std::make_shared<Halves<Key>>();
  halves->offset = quarters.offset;
  halves->greatest = reduced.sums.hi + reduced.length() * quarters.offset;
  halves->is_filtered = reduced.needs_filter();
  halves->slab = std::size_t{1} << static_cast<int>(quarters.slab_bits);
  BuildSteps tables;
  for (std::size_t i = 0; i < halves->lists.size(); ++i) {
    halves->decoders.emplace_back(quarters.items[i], reduced.words());
    SubsetSums<Key> subsets(quarters.items[i], quarters.offset, halves->greatest);
    append(tables, halves->lists[i].build_steps(std::move(subsets), context.supervisor));
  }
  tables.push_back({halves->lists.size(), [halves](std::size_t i) { finish_list(*halves, i); }});
  return {std::move(tables),
          [halves, bytes = quarters.job_bytes(), window = context.window_for(reduced), order,
           &supervisor = context.supervisor](JoinGoal goal) -> JobSource {
            return JoinJobs<Key>(halves, std::move(goal), bytes, window, order, supervisor);
          }};
}

}  // namespace

Join make_join(const ReducedProblem& reduced, const Quarters& quarters, JoinOrder order,
               const SolverContext& context) {
  return (quarters.wide ? join_with<Sum> : join_with<std::int64_t>)(reduced, quarters, order,
                                                                    context);
}

}  // namespace sumforge::kernels
