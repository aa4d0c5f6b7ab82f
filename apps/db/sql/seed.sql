INSERT INTO countries VALUES ('NL', 'Netherlands'), ('PT', 'Portugal');

INSERT INTO customers (email, first_name, last_name, tier) VALUES
  ('first@example.com', 'First', 'Customer', 'gold'),
  ('second@example.com', 'Second', 'Customer', 'standard');

INSERT INTO addresses (customer_id, lines, city, country_code, is_default) VALUES
  (1, '{"1 Example Street"}', 'Utrecht', 'NL', true),
  (2, '{"2 Example Street", "Top floor"}', 'Porto', 'PT', true);

INSERT INTO catalog.categories (parent_id, name) VALUES (NULL, 'Kitchen'), (1, 'Tea'), (1, 'Coffee');

INSERT INTO catalog.suppliers (name) VALUES ('Example Supplies');

INSERT INTO catalog.products (sku, name, category_id, supplier_id, price, attributes) VALUES
  ('POT-1', 'Cast-iron teapot', 2, 1, 39.90, '{"litres": 0.8}'),
  ('CUP-1', 'Stoneware cup', 2, 1, 8.50, '{"colour": "moss"}'),
  ('MILL-1', 'Hand grinder', 3, NULL, 64.00, '{}');

INSERT INTO catalog.tags (label) VALUES ('gift'), ('handmade');
INSERT INTO catalog.product_tags VALUES (1, 1), (2, 1), (2, 2);
INSERT INTO catalog.warehouses VALUES ('RTM', 'NL');
INSERT INTO catalog.stock_levels VALUES ('RTM', 1, 12), ('RTM', 2, 140), ('RTM', 3, 0);

INSERT INTO sales.orders (customer_id, billing_address_id, shipping_address_id, status, placed_at) VALUES
  (1, 1, 1, 'shipped', '2026-03-02 09:30:00Z'),
  (2, 2, NULL, 'open', '2026-03-05 17:05:00Z');

INSERT INTO sales.order_lines (order_id, line_number, product_id, quantity, unit_price) VALUES
  (1, 1, 1, 1, 39.90), (1, 2, 2, 4, 8.50), (2, 1, 3, 1, 64.00);

INSERT INTO sales.payments (order_id, method, amount) VALUES (1, 'card', 73.90);
INSERT INTO sales.shipments (order_id, warehouse_code, shipped_on) VALUES (1, 'RTM', '2026-03-03');
INSERT INTO sales.reviews (product_id, author_id, stars, body) VALUES (1, 1, 5, 'Keeps the heat for an hour.');
