#include "kernels/consecutive/searches/bucket.hpp"

#include "kernels/big.hpp"
#include "kernels/consecutive/searches/lookup.hpp"
#include "kernels/counting/distribution.hpp"

namespace sumforge::kernels {
namespace {

struct Bucket {
  Mask subset;
  /// What it lacks of the class's sum.
  std::int64_t room;
  Length length = 0;
};

Element largest(const std::vector<Element>& elements) {
  return elements.empty() ? 0 : elements.back();
}

// How many subsets could ever be a bucket, and so be recorded.
double possible_buckets(const SubsetClass& target) {
  Problem partial = target.problem;
  partial.sums = {0, target.sum};
  partial.lengths = {0, target.length.value_or(partial.size())};
  partial.tighten();
  return to_double(count_subsets(partial, target.supervisor));
}

class Buckets {
 public:
  Buckets(const SubsetClass& target, Emitter& out)
      : target_(target),
        out_(out),
        elements_(target.elements()),
        n_(largest(elements_)),
        quota_(static_cast<std::size_t>(n_) + 1),
        recorded_(make_lookup(n_, possible_buckets(target), target.supervisor)) {
    const Problem problem = target.narrowed();
    open_ = count_subsets(problem, target.supervisor).get_ui();
    tabulate(problem, {.element = true}, target.supervisor,
             [&](const Group& group, const mpz_class& count) {
               if (group.bit < n_) quota_[group.bit + 1] = count.get_ui();
             });
  }

  void search() {
    while (open_ > 0) settle(play_round());
  }

 private:
  // Fills each open bucket in turn, and returns those that went wrong.
  std::vector<Bucket> play_round() {
    std::vector<Bucket> wrong;
    while (wrong.size() < open_) {
      Bucket bucket = fill();
      if (bucket.room == 0 && bucket.length == target_.length.value_or(bucket.length)) {
        target_.emit(bucket.subset, out_);
        recorded_->insert(bucket.subset);
        --open_;
      } else if (bucket.length > 0) {
        recorded_->insert(bucket.subset);  // for this round only
        wrong.push_back(std::move(bucket));
      } else {
        break;
      }
    }
    return wrong;
  }

  // One pass down the elements, taking each that leads somewhere new.
  Bucket fill() {
    Bucket bucket{Mask(words_for(static_cast<std::size_t>(n_))), target_.sum};
    for (std::size_t i = elements_.size(); i-- > 0;) {
      const Element element = elements_[i];
      if (!may_take(bucket, element)) continue;
      toggle(bucket.subset, element);
      out_.explore();
      if (recorded_->contains(bucket.subset)) {
        toggle(bucket.subset, element);
        continue;
      }
      --quota_[element];
      bucket.room -= element;
      ++bucket.length;
    }
    return bucket;
  }

  // Gives the wrong buckets' elements back, and only then records those that are dead.
  void settle(std::vector<Bucket> wrong) {
    for (const Bucket& bucket : wrong) {
      recorded_->erase(bucket.subset);
      for_each_bit(bucket.subset, [&](std::size_t bit) { ++quota_[bit + 1]; });
    }
    for (Bucket& bucket : wrong) {
      out_.work(elements_.size());
      if (is_dead(bucket)) recorded_->insert(bucket.subset);
    }
  }

  // Whether every smaller element that it could take leads to a recorded subset.
  bool is_dead(Bucket& bucket) const {
    for (const Element element : elements_) {
      if (has(bucket.subset, element)) break;
      if (!may_take(bucket, element)) continue;
      toggle(bucket.subset, element);
      const bool known = recorded_->contains(bucket.subset);
      toggle(bucket.subset, element);
      if (!known) return false;
    }
    return true;
  }

  bool may_take(const Bucket& bucket, Element element) const {
    return quota_[element] > 0 && element <= bucket.room && bucket.length != target_.length;
  }

  const SubsetClass& target_;
  Emitter& out_;
  std::vector<Element> elements_;
  Element n_;
  /// The paper's p: the buckets, one for each solution not yet found.
  std::uint64_t open_ = 0;
  /// The paper's T, by element.
  std::vector<std::uint64_t> quota_;
  /// Solutions, dead buckets and this round's wrong ones.
  std::unique_ptr<Lookup> recorded_;
};

double bucket_bytes(const SubsetClass& target, double subsets) {
  const Element n = largest(target.elements());
  // A growing vector holds up to three times its size, and each mask is an allocation.
  constexpr std::size_t allocation_overhead = 32;
  const double wrong_bucket_bytes =
      3 * sizeof(Bucket) + allocation_overhead + static_cast<double>(n) / 8;
  return lookup_bytes(n, possible_buckets(target)) + subsets * wrong_bucket_bytes;
}

}  // namespace

const Search basic_bucket{
    [](const SubsetClass& target, Emitter& out) { Buckets(target, out).search(); }, bucket_bytes};

}  // namespace sumforge::kernels
