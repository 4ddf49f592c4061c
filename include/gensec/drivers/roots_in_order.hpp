// Finds the first root on the way from a point, or each root in turn.
#pragma once

#include <gensec/solvers/common/type_checks.hpp>
#include <gensec/solvers/interval/scanner.hpp>

#include <cstddef>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

namespace gensec {
namespace detail {

/// This is the input range that `roots_in_order` gives. It calls f only when a root, or whether
/// there is one, is asked for. A second loop over it goes on where the first left off.
template <class F, class T> class root_sequence {
public:
    struct sentinel {};

    class iterator {
    public:
        using iterator_concept = std::input_iterator_tag;
        using value_type = ordered_root<T>;
        using difference_type = std::ptrdiff_t;

        iterator() = default;
        explicit iterator(root_sequence& roots) : roots_(&roots) {}

        const value_type& operator*() const { return *roots_->current(); }
        const value_type* operator->() const { return &**this; }
        bool operator==(sentinel /*end*/) const { return !roots_->current(); }

        /// Does not look for the next root, since `views::take` steps once past its last.
        iterator& operator++() {
            roots_->current().reset();
            return *this;
        }
        void operator++(int) { ++*this; }

    private:
        root_sequence* roots_ = nullptr;
    };

    root_sequence(F f, const scan<T>& way, const options<T>& wanted, const scan_options<T>& asked)
        : f_(std::move(f)),
          scanner_(way, detail::options_to_keep(wanted, way.from, way.to), asked) {}

    [[nodiscard]] iterator begin() { return iterator(*this); }
    [[nodiscard]] sentinel end() const { return {}; }

    /// This is `converged` unless a root may be missing so far. Once a scan with no end has ended,
    /// it is `no_sign_change` if there was no root, or `not_finite` if f overflowed for good.
    [[nodiscard]] gensec::status status() const { return scanner_.outcome(); }

    /// Counts all calls of f so far.
    [[nodiscard]] long long evaluations() const { return scanner_.calls(); }

private:
    std::optional<ordered_root<T>>& current() {
        if (!current_) {
            function_ref_to<T, F> counted(f_);
            current_ = scanner_.next(counted);
        }
        return current_;
    }

    F f_;
    scanner<T> scanner_;
    std::optional<ordered_root<T>> current_;
};

} // namespace detail

/// Gives the roots of f along a scan, in order and lazily, each once and with no poles among them.
/// It samples f, so a feature that no sample hints at is missed. It keeps a copy of f.
/// `max_evaluations` is a budget for each root, by default 100,000. The result is an input range of
/// `ordered_root<T>`, with `status()` and `evaluations()` so far.
template <class F = detail::overloaded_name, class T>
[[nodiscard]] auto roots_in_order(F&& f, const scan<T>& way,
                                  const detail::options_for<T>& wanted = {},
                                  const std::type_identity_t<scan_options<T>>& asked = {}) {
    if constexpr (detail::check_problem<std::decay_t<F>, T>())
        return detail::root_sequence<std::decay_t<F>, T>(std::forward<F>(f), way, wanted, asked);
    else return std::vector<ordered_root<T>>();
}

/// Finds the first of those roots. If there is none, the status is `no_sign_change`, or else says
/// why the scan could not go on.
template <class F = detail::overloaded_name, class T>
[[nodiscard]] result<T> find_first_root(F&& f, const scan<T>& way,
                                        const detail::options_for<T>& wanted = {},
                                        const std::type_identity_t<scan_options<T>>& asked = {}) {
    if constexpr (detail::check_problem<F, T>()) {
        const detail::raised_default<T> finer(way.from, way.to);
        detail::function_ref_to<T, F> counted(f);
        detail::scanner<T> scanner(way, wanted, asked);
        const std::optional<result<T>> first = scanner.next(counted);
        return first ? *first : scanner.failure();
    } else {
        return {};
    }
}

} // namespace gensec
