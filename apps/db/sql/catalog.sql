CREATE SCHEMA catalog;

CREATE DOMAIN catalog.price AS numeric(10, 2) CHECK (VALUE >= 0);

CREATE TABLE catalog.categories (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  parent_id integer REFERENCES catalog.categories,
  name varchar(80) NOT NULL UNIQUE
);
COMMENT ON TABLE catalog.categories IS 'A branch of the tree that products are filed under.';

CREATE TABLE catalog.suppliers (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name varchar(120) NOT NULL,
  lead_time interval NOT NULL DEFAULT '7 days'
);

CREATE TABLE catalog.products (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  sku varchar(20) NOT NULL UNIQUE,
  name varchar(120) NOT NULL,
  category_id integer NOT NULL REFERENCES catalog.categories,
  supplier_id integer REFERENCES catalog.suppliers ON DELETE SET NULL,
  price catalog.price NOT NULL,
  attributes jsonb NOT NULL DEFAULT '{}',
  thumbnail bytea
);
COMMENT ON TABLE catalog.products IS 'Something that the shop sells.';
COMMENT ON COLUMN catalog.products.price IS 'In euros, with tax.';
CREATE INDEX ON catalog.products (category_id);

CREATE TABLE catalog.tags (
  id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  label varchar(40) NOT NULL UNIQUE
);

CREATE TABLE catalog.product_tags (
  product_id integer REFERENCES catalog.products ON DELETE CASCADE,
  tag_id integer REFERENCES catalog.tags ON DELETE CASCADE,
  PRIMARY KEY (product_id, tag_id)
);

CREATE TABLE catalog.warehouses (
  code char(3) PRIMARY KEY,
  country_code char(2) NOT NULL REFERENCES countries
);

CREATE TABLE catalog.stock_levels (
  warehouse_code char(3) REFERENCES catalog.warehouses,
  product_id integer REFERENCES catalog.products ON DELETE CASCADE,
  on_hand integer NOT NULL CHECK (on_hand >= 0),
  PRIMARY KEY (warehouse_code, product_id)
);
