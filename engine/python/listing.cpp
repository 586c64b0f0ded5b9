#include "listing.hpp"

namespace sumforge::python {

Listing::Listing(const Query& query, nb::handle settings,
                 const std::optional<std::filesystem::path>& stored)
    : call_(settings),
      subsets_(call_.run([&](const Options& options) {
        return stored ? std::make_unique<Subsets>(query, *stored, options)
                      : std::make_unique<Subsets>(query, options);
      })),
      make_tuples_(query) {}

// After a fork, the helpers that the listing would wait for are not there.
Listing::~Listing() {
  if (getpid() != owner_)
    static_cast<void>(subsets_.release());  // NOLINT(bugprone-unused-return-value)
}

int Listing::traverse(PyObject* self, visitproc visit, void* arg) {
  Py_VISIT(Py_TYPE(self));
  if (nb::inst_ready(self)) Py_VISIT(nb::inst_ptr<Listing>(self)->call_.settings().ptr());
  return 0;
}

std::size_t Listing::read(std::span<std::uint64_t> words) {
  if (getpid() != owner_) throw std::runtime_error("a listing cannot be read across a fork");
  if (std::exchange(busy_, true))
    throw std::runtime_error("the listing is being read by another thread");
  const auto end_read = [](Listing* listing) {
    listing->busy_ = false;
    listing->call_.hand_over();
  };
  const std::unique_ptr<Listing, decltype(end_read)> on_return(this, end_read);
  return call_.run([&](const Options&) { return subsets_->read(words); });
}

nb::list Listing::tuples(const nb::tuple& labels) {
  // More would save calls, and make tuples that a loop which stops early never wants.
  constexpr std::size_t batch_words = 1024;
  std::vector<std::uint64_t> masks(std::max(batch_words, words()));
  masks.resize(read(masks) * words());
  return make_tuples_({masks, words()}, labels);
}

}  // namespace sumforge::python
