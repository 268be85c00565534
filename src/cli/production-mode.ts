// Turns off graphql-js's search for a second copy of itself, which slows every query. It reads this as it loads.
process.env.NODE_ENV ??= "production";
