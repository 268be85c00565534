// Otherwise graphql-js checks every type test for a second copy of itself. It reads this as it loads.
process.env.NODE_ENV ??= "production";
