mod dual;
mod numbers;
mod simplex;
