CREATE SCHEMA sales;

CREATE TYPE sales.order_status AS ENUM ('open', 'paid', 'shipped', 'cancelled');

CREATE TABLE sales.orders (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  customer_id integer NOT NULL REFERENCES customers,
  billing_address_id integer NOT NULL REFERENCES addresses,
  shipping_address_id integer REFERENCES addresses,
  status sales.order_status NOT NULL DEFAULT 'open',
  placed_at timestamptz NOT NULL DEFAULT now()
);
COMMENT ON COLUMN sales.orders.shipping_address_id IS 'Null when the customer collects the order.';

CREATE TABLE sales.order_lines (
  order_id bigint REFERENCES sales.orders ON DELETE CASCADE,
  line_number smallint,
  product_id integer NOT NULL REFERENCES catalog.products,
  quantity integer NOT NULL CHECK (quantity > 0),
  unit_price catalog.price NOT NULL,
  amount numeric(12, 2) NOT NULL GENERATED ALWAYS AS (quantity * unit_price) STORED,
  PRIMARY KEY (order_id, line_number)
);

CREATE TABLE sales.payments (
  id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
  order_id bigint NOT NULL REFERENCES sales.orders,
  method text NOT NULL CHECK (method IN ('card', 'transfer', 'voucher')),
  amount catalog.price NOT NULL,
  paid_at timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE sales.shipments (
  order_id bigint PRIMARY KEY REFERENCES sales.orders,
  warehouse_code char(3) NOT NULL REFERENCES catalog.warehouses,
  tracking_number text,
  shipped_on date NOT NULL DEFAULT current_date
);

CREATE TABLE sales.reviews (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  product_id integer NOT NULL REFERENCES catalog.products ON DELETE CASCADE,
  author_id integer REFERENCES customers ON DELETE SET NULL,
  stars smallint NOT NULL CHECK (stars IN (1, 2, 3, 4, 5)),
  body text
);

CREATE VIEW sales.order_totals AS
SELECT o.id AS order_id, o.status, c.email, coalesce(sum(l.amount), 0) AS total
FROM sales.orders o
JOIN customers c ON c.id = o.customer_id
LEFT JOIN sales.order_lines l ON l.order_id = o.id
GROUP BY o.id, c.email;
COMMENT ON VIEW sales.order_totals IS 'Each order with the sum of its lines.';

CREATE FUNCTION sales.balance_due(for_order bigint) RETURNS numeric
LANGUAGE sql STABLE AS $$
  SELECT t.total - coalesce((SELECT sum(amount) FROM sales.payments WHERE order_id = for_order), 0)
  FROM sales.order_totals t
  WHERE t.order_id = for_order
$$;
