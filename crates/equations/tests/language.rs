//! Conditions, time, matrices and draws, as papers print them.

use encarsia_equations::typeset::{aligned, equations};
use encarsia_equations::{Remark, read, read_with_notes};

#[test]
fn a_papers_notation_reads_as_its_plain_form() {
    for (printed, plain) in [
        (
            r"x_{n+1} = \begin{cases} a x_n, & \text{if } x_n \le 1, \\ b, & 1 < x_n < 2 \\ 0 & \text{otherwise.} \end{cases}",
            "x' = if(x <= 1, a*x, if(1 < x and x < 2, b, 0))",
        ),
        (
            r"x_{n+1} = \left\{ \begin{array}{ll} a & x_n \in [0, 1) \\ b & \text{else} \end{array} \right.",
            "x' = if(0 <= x and x < 1, a, b)",
        ),
        (
            r"x' = \min(a, \begin{cases} x & x > 0 \\ 0 & x \leq 0 \end{cases})",
            "x' = min(a, if(x > 0, x, if(x <= 0, 0)))",
        ),
        ("x[t+1] <- ifelse(x[t] > 1 & !(a < 0), a, 0)", "x' = if(x > 1 and not a < 0, a, 0)"),
        ("x_{t+1} - x_t = a - b", "x' = x + a - b"),
        (r"\Delta x = r x", "x' = x + r*x"),
        (r"x_{t+1} = \underbrace{a x_t}_{\text{births}} - \overbrace{b}^{h}", "x' = a*x - b"),
        (r"x_{t+1} = {a x_t \over 1 + x_t}", "x' = (a*x)/(1 + x)"),
        (r"\newcommand{\f}[1]{e^{-#1}} x_{t+1} = a \f{x_t}", "x' = a*exp(-x)"),
        (
            r"x_{t+1} = x_t + z_t, \quad z_t \sim \mathcal{N}(0, \sigma^2)",
            "x' = x + z; z ~ normal(0, sigma)",
        ),
        ("x_{t+1} = x_t + t", "time t; x' = x + t"),
        (r"\Delta N = rN_t", "N' = N + r*N"),
        (r"\Delta N = r N(t)", "N' = N + r*N"),
        (r"\Delta n = n_{t+1} - n_t = r n_t", "n' = n + r*n"),
        (r"N_{t+1} - N_t = \Delta N = r N_t", "N' = N + r*N"),
        (r"\Delta p = s p q \\ q = 1 - p", "p' = p + s*p*q; q = 1 - p"),
        (
            r"N_{t+1} = N_t + r N_t \Delta t",
            "N' = N + r*N*Deltat; r = 1 in 0..5; Deltat = 1 in 0..5",
        ),
        ("N(t+1) = N(t) + Δt", "N' = N + Deltat; Deltat = 1 in 0..5"),
        (r"X_{n+1} = (X_n - 1)^+ + a", "X' = max(X - 1, 0) + a"),
        (
            r"X_{n+1} = r(X_n - 1)^+e^{-X_n} - [X_n - 2]_{+}",
            "X' = r*max(X - 1, 0)*exp(-X) - max(X - 2, 0)",
        ),
        ("x' = (x - 1)^+2", "x' = (x - 1)^2"),
        (r"N_{t+1} = \operatorname{Poisson}(r N_t)", "N' ~ poisson(r*N)"),
        (r"p_{t+1} = \mathrm{Binomial}(N, p_t)/N", "p' = binomial(N, p)/N"),
        (r"\log N_{t+1} \sim {\cal N}(a, \sigma^2)", "N' = exp(normal(a, sigma))"),
        (r"N_{t+1} = K_t N_t \\ K_t = K(1 + a t)", "time t; N' = K_t*N; K_t = K*(1 + a*t)"),
        (r"N_{t+1} = r_tN_t \\ r_t \sim N(r, \sigma^2)", "N' = r_t*N; r_t ~ normal(r, sigma)"),
        (r"x' = \begin{cases} a & x < 1 \\ b & \text{sinon} \end{cases}", "x' = if(x < 1, a, b)"),
        (
            r"x' = \begin{cases} a & x < 1 \\ b, & \text{caso contrário.} \\ \end{cases}",
            "x' = if(x < 1, a, b)",
        ),
    ] {
        assert_eq!(
            read(printed).unwrap().to_string(),
            read(plain).unwrap().to_string(),
            "{printed}"
        );
    }
}

#[test]
fn each_form_prints_and_reads_back() {
    let text = "time t period 2; t = 1
        A = [0, if(mod(t, 2) == 0 or not J < 1, f, 0); s, p]
        n = [J, M]; n' = A*n; J = 3
        z ~ gamma(2, 1); y' ~ poisson(round(z*sum(n)))";
    let model = read(text).unwrap();
    assert_eq!(model.variable_names(), ["J", "M", "y"]);
    assert_eq!(read(&model.to_string()).unwrap(), model);
}

#[test]
fn cases_get_a_brace_and_matrices_their_rows() {
    let lines = equations(&read("n' = [0, if(n1 > 1, f, 0); s, p]*n; z ~ poisson(2)").unwrap());
    let (latex, mathml) = (aligned(&lines), lines[0].1.mathml());
    for part in [r"\left(\begin{array}{cc} 0 &", r"\begin{cases}", r"\text{otherwise}", r"\sim"] {
        assert!(latex.contains(part), "{latex}");
    }
    assert_eq!((mathml.matches("<mtable").count(), mathml.matches("<mtr").count()), (2, 4));
}

#[test]
fn a_fault_in_a_new_form_names_its_cause() {
    for (text, cause) in [
        (r"\mathbf{n}_{t+1} = \mathbf{A}\mathbf{n}_t", "entries are not given"),
        (r"\vec{n}_{t+1} = A \vec{n}_t", "entries are not given"),
        ("n' = [1, 2; 3]*n", "row 2 has 1"),
        ("n' = [1, 2; 3, 4]*n; n = [1, 2, 3]", "3"),
        ("x' = if(x, 1, 2)", "a comparison"),
        ("x' = if(x > 1)", "a comma"),
        ("time t period 2.5; x' = t", "whole period"),
        ("time t; time s; x' = t", "once"),
        ("x' ~ posson(x)", "\"poisson\""),
        (r"N_{t+1} = N_{t-\tau}", "delay"),
        ("N[t+1] <- rpois(1, lambda = N[t])", "by its name"),
        ("N[t+1] <- rpois(1, N[t])", "poisson(mean)"),
        ("x' = x + Normal(0, 4)", "normal(mean, sd)"),
        ("f(u) = u*u; x' = f(normal(x, 1))", "line of its own"),
        ("x' = x^+ + 1", "positive part"),
        ("x' ~ normal(x)", "normal(mean, sd)"),
        ("x' ~ binomial(x, 2)", "from 0 to 1"),
        (r"\def\a{\a} x' = \a", "calls itself"),
    ] {
        let message = read(text).expect_err(text).to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

fn notes(text: &str) -> Vec<(usize, String)> {
    let notes = read_with_notes(text, &[]).unwrap().notes;
    notes.into_iter().map(|note| (note.line, note.remark.to_string())).collect()
}

#[test]
fn what_is_assumed_is_noted_on_its_line() {
    assert_eq!(notes("x' = r*x; r = 2; x = 1"), []);
    assert_eq!(notes("x' = if(x <= 1, 2, if(1 < x, 3)); x = 1"), []);
    for (text, line, words) in [
        ("x = 1\nx_{t+1} = x_t - C_t", 2, "C_t has no equation"),
        ("x' = x + z\nz ~ N(0, 4)", 2, "variance"),
        ("x' = round(x)", 1, "away from zero"),
        ("x = 1\nx' = if(x > 0, x)", 2, "none of the conditions"),
        ("H' = aH", 1, "products"),
        (r"x' = h \Theta(x - 1)", 1, "Heaviside"),
    ] {
        let notes = notes(text);
        assert!(
            notes.iter().any(|note| note.0 == line && note.1.contains(words)),
            "{text}: {notes:?}"
        );
    }
}

#[test]
fn a_bare_t_stays_a_parameter() {
    let reading = read_with_notes("x' = x + sin(t)", &[]).unwrap();
    assert_eq!(reading.model.parameter_names(), ["t"]);
    assert!(reading.notes.iter().any(|note| note.remark == Remark::MaybeTime("t".into())));
}

#[test]
fn only_a_whole_side_is_typeset_as_drawn_from() {
    use encarsia_equations::typeset::{aligned, equations};
    let signs = |text| {
        aligned(&equations(&encarsia_equations::read(text).unwrap())).matches("\\sim").count()
    };
    assert_eq!(["N' ~ poisson(N)", "N' = binomial(N, 0.5) + poisson(1)"].map(signs), [1, 0]);
}
