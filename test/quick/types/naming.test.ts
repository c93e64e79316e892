import { expect } from 'chai';
import fc from 'fast-check';
import { suggestFields } from '../../../codegen/types/find-field.js';
import { columnsFor, namings, propertiesFor } from '../../../codegen/types/naming.js';

const { snake_case: naming } = namings;

describe('naming', () => {
  it('reads columns as camelCase', () => {
    const columns = [
      'customer_id',
      'OrderID',
      'Ship To',
      'IATA',
      'HTTPStatus',
      'line2_total',
      'Größe',
      '주문',
      '%',
    ];
    expect(columns.map(naming.toProperty)).to.deep.equal([
      'customerId',
      'orderId',
      'shipTo',
      'iata',
      'httpStatus',
      'line2Total',
      'größe',
      '주문',
      '%',
    ]);
  });

  it('writes camelCase as snake_case, and leaves other spellings alone', () => {
    const properties = ['customerId', 'parseHTTPUrl', 'line2Total', 'first_name', 'Total ($)'];
    expect(properties.map(naming.toColumn)).to.deep.equal([
      'customer_id',
      'parse_http_url',
      'line2_total',
      'first_name',
      'Total ($)',
    ]);
  });

  it('takes two swapped letters for one slip', () => {
    const fields = ['id', 'name', 'email'].map(name => ({ name, property: name }));
    expect(suggestFields(fields, 'nmae')).to.equal('Did you mean `name`?');
  });

  it('never gives two columns one property, nor two properties one column', () => {
    const names = fc.array(
      fc.string({ unit: fc.constantFrom('a', 'A', 'b', '_', '2', ' '), maxLength: 4 }),
    );
    fc.assert(
      fc.property(names, list => {
        expect(new Set(propertiesFor(list, naming)).size).to.equal(list.length);
        expect(new Set(columnsFor(list, naming).map(name => name.toLowerCase())).size).to.equal(
          list.length,
        );
      }),
    );
  });
});
