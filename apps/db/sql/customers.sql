CREATE TABLE countries (
  code char(2) PRIMARY KEY,
  name text NOT NULL
);

CREATE TABLE customers (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  email varchar(320) NOT NULL UNIQUE,
  first_name varchar(80) NOT NULL,
  last_name varchar(80) NOT NULL,
  tier text NOT NULL DEFAULT 'standard' CHECK (tier IN ('standard', 'gold')),
  born_on date,
  created_at timestamptz NOT NULL DEFAULT now()
);
COMMENT ON TABLE customers IS 'Someone with an account in the shop.';
COMMENT ON COLUMN customers.tier IS 'Gold customers pay no shipping.';

CREATE TABLE addresses (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  customer_id integer NOT NULL REFERENCES customers ON DELETE CASCADE,
  lines text[] NOT NULL,
  city text NOT NULL,
  country_code char(2) NOT NULL REFERENCES countries,
  is_default boolean NOT NULL DEFAULT false
);
CREATE UNIQUE INDEX one_default_address ON addresses (customer_id) WHERE is_default;
