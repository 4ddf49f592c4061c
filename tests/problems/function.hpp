// The one type through which the tests and the problems pass their equations.
#pragma once

#include <concepts>
#include <memory>
#include <type_traits>

namespace problems {

template <class Signature> class function;

/// Hides the type of f, so that a solver is compiled once for all the equations that it is tested
/// on. Each f adds three small functions to a program, where a std::function adds over twenty.
/// Copies share one f.
template <class R, class... Arguments> class function<R(Arguments...)> {
public:
    function() = default;

    template <class F>
    requires(!std::same_as<F, function>) && requires(const F& f, Arguments... xs) { f(xs...); }
    function(F f) : f_(static_cast<const void*>(new F(f)), &destroy<F>), call_(&call<F>) {}

    function(R (*f)(Arguments...)) : function([f](Arguments... xs) { return f(xs...); }) {}

    R operator()(Arguments... xs) const { return call_(f_.get(), xs...); }
    explicit operator bool() const { return call_ != nullptr; }

private:
    template <class F> static void destroy(const void* f) { delete static_cast<const F*>(f); }
    template <class F> static R call(const void* f, Arguments... xs) {
        return static_cast<R>((*static_cast<const F*>(f))(xs...));
    }

    std::shared_ptr<const void> f_;
    R (*call_)(const void*, Arguments...) = nullptr;
};

} // namespace problems
